using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Paths;

/// <summary>A number for each node. Where the nodes lie close together in the dictionary, their ordinals index arrays.</summary>
internal sealed class NodeNumbers
{
    private const int PageBits = 8;
    private const int PageSize = 1 << PageBits;
    private const int MostSlotsPerEdge = 8;
    private const int BytesPerHashed = 28;

    private readonly Dictionary<TermId, int> hashed = [];

    /// <summary>A slot holds the number plus one.</summary>
    private readonly int[]?[] pages = [];

    public NodeNumbers(EdgeSet edges, long termCount, CancellationToken cancellation)
    {
        var mostSlots = MostSlotsPerEdge * edges.MostEdges;
        var pageCount = (termCount >> PageBits) + 1;
        if (pageCount > mostSlots)
        {
            return;
        }

        var isUsed = new bool[pageCount];
        edges.Read(MarkPages, cancellation);
        if ((long)isUsed.AsSpan().Count(true) * PageSize <= mostSlots)
        {
            pages = Array.ConvertAll(isUsed, used => used ? new int[PageSize] : null);
        }

        void MarkPages(ReadOnlySpan<TermId> from, ReadOnlySpan<TermId> to)
        {
            for (var edge = 0; edge < from.Length; edge++)
            {
                isUsed[from[edge].IsInline ? 0 : from[edge].Payload >> PageBits] = true;
                isUsed[to[edge].IsInline ? 0 : to[edge].Payload >> PageBits] = true;
            }
        }
    }

    public long Bytes =>
        ((long)hashed.Count * BytesPerHashed) + pages.Sum(page => nint.Size + (page is null ? 0L : PageSize * sizeof(int)));

    /// <summary>Negative for a term without a number. Only the ends of the edges may be given one.</summary>
    public int this[TermId node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (PageOf(node) is { } page ? page[node.Payload & (PageSize - 1)] : hashed.GetValueOrDefault(node)) - 1;
        set
        {
            ref var slot = ref PageOf(node) is { } page
                ? ref page[node.Payload & (PageSize - 1)]
                : ref CollectionsMarshal.GetValueRefOrAddDefault(hashed, node, out _);
            slot = value + 1;
        }
    }

    /// <summary>Gives each node its index as its number.</summary>
    public NodeNumbers Renumber(TermId[] nodes)
    {
        for (var position = 0; position < nodes.Length; position++)
        {
            this[nodes[position]] = position;
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int[]? PageOf(TermId node) =>
        node.Payload >> PageBits < (ulong)pages.Length && !node.IsInline ? pages[node.Payload >> PageBits] : null;
}
