using GraphEndpoint.Storage.Files;

namespace GraphEndpoint.Storage.Tables;

/// <summary>The tables of one predicate as they lie on disk. A predicate that is not there yet has no file.</summary>
internal sealed class StoredRelation(MappedFile? file, RelationRecord record)
{
    private readonly RelationRecord record = record;

    public ref readonly RelationRecord Record => ref record;

    public Table Forward => field ??= new(file, record.Forward);

    public Table Backward => field ??= new(file, record.Backward);

    public Table ByGraph => field ??= new(file, record.ByGraph);

    public Table TableOf(Direction direction) => direction == Direction.Forward ? Forward : Backward;
}
