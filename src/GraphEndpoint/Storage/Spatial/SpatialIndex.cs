using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>Every placed geometry literal of one dictionary, though some may be in no statement any more. Thread-safe.</summary>
/// <remarks>An entry's box is the shape's bounds, but a step wider if those are a point and the shape is no plain point.</remarks>
internal sealed class SpatialIndex : BoxIndex
{
    private readonly GeometryTree[] parts;
    private readonly long[] firstOrdinals;
    private readonly long[] firstRanks;
    private readonly ShapeCache shapes;

    /// <param name="parts">By ascending ordinals.</param>
    /// <param name="dictionary">That which they cover.</param>
    /// <param name="shapes">Shared by all indexes whose ids agree.</param>
    /// <param name="stored">The index of the segments alone, unless this is it.</param>
    public SpatialIndex(GeometryTree[] parts, TermDictionary dictionary, ShapeCache shapes, SpatialIndex? stored = null)
        : base(Array.ConvertAll(parts, part => part.Tree))
    {
        (this.parts, Dictionary, this.shapes, Stored) = (parts, dictionary, shapes, stored ?? this);
        firstOrdinals = new long[parts.Length];
        firstRanks = new long[parts.Length];
        for (var index = 0; index < parts.Length; index++)
        {
            firstOrdinals[index] = parts[index].FirstOrdinal;
            firstRanks[index] = index == 0 ? 0 : firstRanks[index - 1] + parts[index - 1].Tree.Count;
        }
    }

    public TermDictionary Dictionary { get; }

    /// <summary>Without the terms that are only in the log. One object for a generation, whose ranks hold in this index too.</summary>
    public SpatialIndex Stored { get; }

    /// <summary>The ascending, maximal runs of ids that have an entry.</summary>
    public IReadOnlyList<IdRange> PlacedRanges => field ??= JoinRanges();

    /// <summary>The geometry literals that are ill-formed, empty or in an unknown reference system, ascending.</summary>
    public IReadOnlyList<TermId> Unplaced => field ??= [.. parts.SelectMany(part => part.UnplacedIds)];

    /// <summary>Any id may be passed. Nothing is decoded.</summary>
    public bool TryFind(TermId id, out SpatialEntry entry)
    {
        if (PartOf(id) is >= 0 and var part && parts[part].RankOf((long)id.Payload) is >= 0 and var rank)
        {
            entry = parts[part].Tree.Entries[rank];
            return true;
        }

        entry = default;
        return false;
    }

    /// <summary>The place of an id's entry when the trees are put end to end, the stored ones first; -1 if it has none.</summary>
    public long RankOf(TermId id) =>
        PartOf(id) is >= 0 and var part && parts[part].RankOf((long)id.Payload) is >= 0 and var rank ? firstRanks[part] + rank : -1;

    /// <summary>For a rank below <see cref="BoxIndex.Count"/>. Within a tree, points come first, and both kinds in Hilbert order.</summary>
    public SpatialEntry EntryAt(long rank)
    {
        var part = LastNotAbove(firstRanks, rank);
        return parts[part].Tree.Entries[(int)(rank - firstRanks[part])];
    }

    /// <summary>Null unless the id is that of a well-formed geometry literal of the dictionary.</summary>
    public Shape? ShapeOf(TermId id)
    {
        if (PartOf(id) < 0)
        {
            return null;
        }

        if (shapes.Find(id) is { } known)
        {
            return known;
        }

        // Points are many and quickly made, and would only push out the shapes that are worth keeping.
        var shape = Shape.Parse(Dictionary.CreateDecoder().Decode(id));
        return shape is null || shape.IsPlainPoint ? shape : shapes.Add(id, shape);
    }

    private static int LastNotAbove(long[] ascending, long value)
    {
        var (low, high) = (-1, ascending.Length - 1);
        while (low < high)
        {
            var middle = (low + high + 1) >> 1;
            (low, high) = ascending[middle] <= value ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    private int PartOf(TermId id)
    {
        var part = id.Tag == TermTag.TypedLiteral ? LastNotAbove(firstOrdinals, (long)id.Payload) : -1;
        return part >= 0 && (long)id.Payload < parts[part].EndOrdinal ? part : -1;
    }

    private List<IdRange> JoinRanges()
    {
        List<IdRange> ranges = [];
        foreach (var range in parts.SelectMany(part => part.PlacedRanges))
        {
            if (ranges is [.., var last] && last.Last.Bits + 1 == range.First.Bits)
            {
                ranges[^1] = last with { Last = range.Last };
            }
            else
            {
                ranges.Add(range);
            }
        }

        return ranges;
    }
}
