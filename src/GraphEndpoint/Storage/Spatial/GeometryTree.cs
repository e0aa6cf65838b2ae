using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>The R-tree of the geometry literals among some consecutive terms, and where in it each of them is.</summary>
/// <param name="firstOrdinal">That of the first term.</param>
/// <param name="ranks">For each term: the rank of its entry, <see cref="Unplaced"/> or <see cref="NoGeometry"/>.</param>
/// <param name="tree">The entries.</param>
internal sealed class GeometryTree(long firstOrdinal, PackedArray<int> ranks, PackedTree tree)
{
    public const int Unplaced = -1;
    public const int NoGeometry = -2;

    public long FirstOrdinal => firstOrdinal;

    public long EndOrdinal => firstOrdinal + ranks.Length;

    public PackedArray<int> Ranks => ranks;

    public PackedTree Tree => tree;

    /// <summary>The literals that are ill-formed, empty or in an unknown reference system, ascending.</summary>
    public TermId[] UnplacedIds => field ??= FindUnplaced();

    /// <summary>The ascending runs of ids that have an entry.</summary>
    public IdRange[] PlacedRanges => field ??= FindPlacedRanges();

    public static TermId IdOf(long ordinal) => new(TermTag.TypedLiteral, (ulong)ordinal);

    /// <summary>The entry of a geometry literal. An unplaced one gets no id.</summary>
    public static SpatialEntry EntryOf(TermKey key, long ordinal) =>
        Shape.TryParsePoint(key, out var x, out var y) ? new(Box.OfPoint(x, y), IdOf(ordinal)) : EntryOf(Shape.Parse(key), ordinal);

    /// <summary>From one entry for each of some consecutive geometry literals. It overwrites them.</summary>
    public static GeometryTree Build(long firstOrdinal, Span<SpatialEntry> entries)
    {
        var ranks = new int[entries.Length];
        var count = 0;
        for (var index = 0; index < entries.Length; index++)
        {
            ranks[index] = Unplaced;
            if (entries[index].Id.IsBound)
            {
                entries[count++] = entries[index];
            }
        }

        return Build(firstOrdinal, ranks, entries[..count]);
    }

    /// <summary>Fills in the ranks of the entries. Those of the other terms must be set already.</summary>
    public static GeometryTree Build(long firstOrdinal, int[] ranks, ReadOnlySpan<SpatialEntry> entries)
    {
        var tree = PackedTree.Build(entries);
        var sorted = tree.Entries.All;
        for (var rank = 0; rank < sorted.Length; rank++)
        {
            ranks[(long)sorted[rank].Id.Payload - firstOrdinal] = rank;
        }

        return new(firstOrdinal, new(ranks), tree);
    }

    /// <summary>Of a term in the tree's stretch; negative if it has no entry.</summary>
    public int RankOf(long ordinal) => ranks[(int)(ordinal - firstOrdinal)];

    private static SpatialEntry EntryOf(Shape? shape, long ordinal)
    {
        if (shape?.Bounds is not { } box)
        {
            return default;
        }

        // A box that is a point is the mark of a plain point, so that of anything else is made a little wider.
        var entry = new SpatialEntry(box, IdOf(ordinal));
        return entry.IsPlainPoint && !shape.IsPlainPoint ? entry with { Box = box with { MaxX = Math.BitIncrement(box.MaxX) } } : entry;
    }

    private TermId[] FindUnplaced()
    {
        List<TermId> ids = [];
        var all = tree.Count == ranks.Length ? [] : ranks.All;
        for (var index = 0; index < all.Length; index++)
        {
            if (all[index] == Unplaced)
            {
                ids.Add(IdOf(firstOrdinal + index));
            }
        }

        return [.. ids];
    }

    private IdRange[] FindPlacedRanges()
    {
        if (tree.Count == ranks.Length)
        {
            return [new(IdOf(firstOrdinal), IdOf(EndOrdinal - 1))];
        }

        List<IdRange> ranges = [];
        for (var rest = ranks.All; rest.IndexOfAnyExceptInRange(NoGeometry, Unplaced) is >= 0 and var gap;)
        {
            rest = rest[gap..];
            var length = rest.IndexOfAnyInRange(NoGeometry, Unplaced) is >= 0 and var stop ? stop : rest.Length;
            ranges.Add(new(IdOf(EndOrdinal - rest.Length), IdOf(EndOrdinal - rest.Length + length - 1)));
            rest = rest[length..];
        }

        return [.. ranges];
    }
}
