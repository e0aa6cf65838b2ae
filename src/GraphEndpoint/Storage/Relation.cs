using GraphEndpoint.Storage.Changes;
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

internal static class Directions
{
    public static Direction Opposite(this Direction direction) => direction == Direction.Forward ? Direction.Backward : Direction.Forward;
}

/// <summary>The statements of one predicate, as pairs of subject and object. Its counts are exact, and over all graphs.</summary>
internal sealed class Relation(StoredRelation stored, RelationChanges? changes = null)
{
    public TermId Predicate => stored.Record.Predicate;

    public long Count => changes?.Forward.RowCount ?? stored.Record.Forward.RowCount;

    public long DistinctSubjects => changes?.DistinctSubjects ?? stored.Record.DistinctSubjects;

    public long DistinctObjects => changes?.DistinctObjects ?? stored.Record.DistinctObjects;

    // The tables are for cursors and for writing. Other code should not depend on them.
    public StoredRelation Stored => stored;

    public RelationChanges? Changes => changes;

    public ChangedTable Forward => changes?.Forward ?? new(stored.Forward, null);

    public ChangedTable Backward => changes?.Backward ?? new(stored.Backward, null);

    public ChangedTable ByGraph => changes?.ByGraph ?? new(stored.ByGraph, null);

    /// <summary>The number of statements with a key, in logarithmic time.</summary>
    public long CountOf(Direction direction, TermId key) =>
        (direction == Direction.Forward ? Forward : Backward).Count(RowPrefix.Of(key.Bits));

    /// <summary>The number of statements with a key in a range, in logarithmic time.</summary>
    public long CountOf(Direction direction, IdRange keys) =>
        keys.IsEmpty ? 0 : (direction == Direction.Forward ? Forward : Backward).Count(RowPrefix.Of(keys));

    public bool Has(TermId subject, TermId @object, TermId graph) =>
        Forward.Count(RowPrefix.Of(subject.Bits, @object.Bits, graph.Bits)) > 0;

    /// <summary>Ids that no object lies outside of. Deletions narrow them only once they are merged.</summary>
    public (TermId Least, TermId Greatest) BoundsOfObjects()
    {
        var (table, changed) = Backward;
        var reader = new TableReader(table);
        var (least, greatest) = table.RowCount == 0 ? (ulong.MaxValue, 0) : (reader.Get(0, 0), reader.Get(0, table.RowCount - 1));
        if (changed?.Seek(default, out _) is { } firstLeaf)
        {
            (least, greatest) = (Math.Min(least, firstLeaf.RowAt(0).First), Math.Max(greatest, changed.LastRow.First));
        }

        return (new(least), new(greatest));
    }

    public RelationCursor Open(Direction direction, GraphScope scope) => changes?.Forward.Changes is null
        ? new TableCursor(stored, direction, scope)
        : new OverlayCursor(stored, changes, direction, scope);
}
