using GraphEndpoint.Storage.Statistics;

namespace GraphEndpoint.Storage.Bundles;

/// <summary>The matches of a path, found from its far end: all of them if they are few, else a stratified sample.</summary>
internal sealed class Walks
{
    public const int Most = 1024;

    private Walks(List<ulong[]> nodes, double[] rows, bool isComplete) => (Nodes, Rows, IsComplete) = (nodes, rows, isComplete);

    /// <summary>For each node of the path, from the geometry to the far end, its value in each walk.</summary>
    public List<ulong[]> Nodes { get; }

    /// <summary>The matches that each walk stands for.</summary>
    public double[] Rows { get; }

    public bool IsComplete { get; }

    /// <summary>The last edge must have a constant, as its predicate or at its end.</summary>
    public static Walks Of(Generation generation, ReadOnlySpan<PathEdge> path)
    {
        var last = path[^1];
        var walks = last.End.IsBound ? new([[last.End.Bits]], [1], isComplete: true) : OfRelation(generation, last);
        for (var index = path.Length - walks.Nodes.Count; index >= 0; index--)
        {
            walks = walks.Extend(new(generation, path[index], path[index].Direction.Opposite()));
        }

        return walks;
    }

    private static Walks OfRelation(Generation generation, PathEdge edge)
    {
        var reader = new EdgeReader(generation, edge, Direction.Forward);
        var count = reader.FindAll();
        var size = (int)Math.Min(count, Most);
        var (subjects, objects, rows) = (new ulong[size], new ulong[size], new double[size]);
        for (var index = 0; index < size; index++)
        {
            (subjects[index], objects[index]) = reader.RowAt(SampleMath.RowIn(index, size, count));
            rows[index] = (double)count / size;
        }

        return new(edge.Direction == Direction.Forward ? [subjects, objects] : [objects, subjects], rows, size == count);
    }

    /// <summary>One step towards the geometry. Where that gives too many walks, each keeps its share, and at least one.</summary>
    private Walks Extend(EdgeReader reader)
    {
        var (counts, firsts, rows) = (new long[Rows.Length], new ulong[Rows.Length], new double[Rows.Length]);
        var isComplete = IsComplete;
        for (var walk = 0; walk < Rows.Length; walk++)
        {
            counts[walk] = reader.Find(Nodes[0][walk]);
            firsts[walk] = counts[walk] == 0 ? 0 : reader.RowAt(0).Neighbour;
            rows[walk] = Rows[walk] * counts[walk] * reader.Scale;
            isComplete &= reader.Scale == 1;
        }

        var (takesAll, total) = (counts.Sum() <= Most, rows.Sum());
        var spare = Most - counts.Count(count => count > 0);
        var (origins, reached, reachedRows) = (new List<int>(), new List<ulong>(), new List<double>());
        for (var walk = 0; walk < Rows.Length; walk++)
        {
            var taken = (int)(takesAll ? counts[walk] : Math.Min(counts[walk], 1 + (long)(spare * rows[walk] / total)));
            if (counts[walk] > 1)
            {
                reader.Find(Nodes[0][walk]);
            }

            for (var index = 0; index < taken; index++)
            {
                origins.Add(walk);
                reached.Add(counts[walk] == 1 ? firsts[walk] : reader.RowAt(RowOf(walk, index, taken, counts[walk])).Neighbour);
                reachedRows.Add(rows[walk] / taken);
            }
        }

        return new([[.. reached], .. Nodes.Select(nodes => Pick(nodes, origins))], [.. reachedRows], isComplete && takesAll);
    }

    /// <summary>Shifted by walk, or all that keep a single neighbour would keep the one in the same place.</summary>
    private static long RowOf(int walk, int index, int taken, long count) =>
        (SampleMath.RowIn(index, taken, count) + (long)(SampleMath.Scatter(walk) % (ulong)count)) % count;

    public static T[] Pick<T>(T[] items, IReadOnlyList<int> indexes)
    {
        var picked = new T[indexes.Count];
        for (var index = 0; index < picked.Length; index++)
        {
            picked[index] = items[indexes[index]];
        }

        return picked;
    }
}
