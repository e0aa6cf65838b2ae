using System.Runtime.InteropServices;
using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>The in-memory index of a <see cref="PointSource"/> through one generation. Thread-safe.</summary>
/// <remarks>The tree of the stored tables is packed once. An id with unmerged changes is hidden there, and put in a second tree.</remarks>
internal sealed class PointIndex
{
    private readonly Lock building = new();
    private BoxIndex? stored;
    private volatile Overlaid? latest;

    public BoxIndex Of(PointSource source)
    {
        var changes = source.Changes;
        if (latest is { } known && known.Changes == changes)
        {
            return known.Index;
        }

        lock (building)
        {
            stored ??= new([PackedTree.Build(CollectionsMarshal.AsSpan(source.WithoutChanges().ReadAll()))]);
        }

        var index = changes is (null, null) ? stored : Overlay(stored.Trees[0], source);
        latest = new(changes, index);
        return index;
    }

    private static BoxIndex Overlay(PackedTree stored, PointSource source)
    {
        var before = source.WithoutChanges();
        HashSet<TermId> hidden = [];
        List<SpatialEntry> entries = [];
        foreach (var id in IdsIn(source.Changes.First).Union(IdsIn(source.Changes.Second)))
        {
            var (old, now) = (before.BoxOf(id), source.BoxOf(id));
            if (old != now && old is not null)
            {
                hidden.Add(id);
            }

            if (old != now && now is { } box)
            {
                entries.Add(new(box, id));
            }
        }

        return new([stored, PackedTree.Build(CollectionsMarshal.AsSpan(entries))], hidden);
    }

    private static IEnumerable<TermId> IdsIn(ChangeNode? changes) => changes?.All().Select(change => new TermId(change.Row.First)) ?? [];

    private sealed record Overlaid((ChangeNode?, ChangeNode?) Changes, BoxIndex Index);
}
