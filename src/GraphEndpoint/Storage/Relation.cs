using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

internal enum Direction
{
    /// <summary>The key is the subject.</summary>
    Forward,

    /// <summary>The key is the object.</summary>
    Backward,
}

/// <summary>The statements of one predicate, as pairs of subject and object. Its counts are over all graphs.</summary>
internal sealed class Relation(MappedFile file, RelationRecord record)
{
    private readonly RelationRecord record = record;

    public TermId Predicate => record.Predicate;

    public long Count => record.Forward.RowCount;

    public long DistinctSubjects => record.DistinctSubjects;

    public long DistinctObjects => record.DistinctObjects;

    // The tables are for cursors and the loader. Other code should not depend on them: changes will be laid over them.
    public ref readonly RelationRecord Record => ref record;

    public Table Forward => field ??= new(file, record.Forward);

    public Table Backward => field ??= new(file, record.Backward);

    public Table ByGraph => field ??= new(file, record.ByGraph);

    /// <summary>The number of statements with a key, in logarithmic time.</summary>
    public long CountOf(Direction direction, TermId key) => new TableReader(TableOf(direction)).Find(key.Bits).Count;

    /// <summary>Ids that no object lies outside of.</summary>
    public (TermId Least, TermId Greatest) BoundsOfObjects()
    {
        var reader = new TableReader(Backward);
        return (new(reader.Get(0, 0)), new(reader.Get(0, Count - 1)));
    }

    public RelationCursor Open(Direction direction, GraphScope scope) => new(this, direction, scope);

    public Table TableOf(Direction direction) => direction == Direction.Forward ? Forward : Backward;
}
