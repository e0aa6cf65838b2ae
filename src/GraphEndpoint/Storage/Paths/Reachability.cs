namespace GraphEndpoint.Storage.Paths;

/// <summary>
/// The reachability relation of some edges in one state: its closure forward is Cut1, and backward Cut2. Thread-safe.
/// </summary>
/// <remarks>
/// It is encoded once queries have searched for about as long as encoding takes. So a short walk in a large graph never waits for it,
/// and neither does a workload that changes the edges between any two queries.
/// </remarks>
internal sealed class Reachability(EdgeSet edges, long termCount, Reachability.Labels? earlier)
{
    /// <summary>The most that is held while encoding.</summary>
    public const int BytesPerEdge = 64;

    private const int EdgesEncodedPerStep = 4;
    private const int StepsBeforeAnything = 64;
    private const int StepsPerPatchedChange = 4;
    private const int MostEdges = 1 << 28;

    private readonly CancellableLock turn = new();
    private readonly Outcome?[] outcomes = new Outcome?[2];
    private long steps;
    private long patchingSteps = earlier is null ? long.MaxValue : 0;

    public EdgeSet Edges { get; } = edges;

    /// <summary>The last full labelling, of these edges or of an earlier state's.</summary>
    public Labels? Labelled { get; private set; } = earlier;

    public long Bytes => (Labelled?.Forest.Bytes ?? 0) + outcomes.Sum(outcome => outcome?.Bytes ?? 0);

    private long EdgeCount { get; } = edges.MostEdges;

    /// <summary>Null unless it is encoded.</summary>
    public Closure? Find(Direction direction) => Volatile.Read(ref outcomes[(int)direction])?.Closure;

    /// <summary>Counts the nodes that a search has visited, and encodes if that now pays.</summary>
    public Closure? AfterSearching(long visited, Direction direction, long memoryLimit, CancellationToken cancellation)
    {
        var total = Interlocked.Add(ref steps, visited);
        var paysInFull = total >= StepsBeforeAnything + (EdgeCount / EdgesEncodedPerStep);
        return paysInFull || total >= patchingSteps ? Encode(direction, paysInFull ? memoryLimit : 0, cancellation) : null;
    }

    /// <summary>Null if nothing fits the edges, or the memory.</summary>
    public Closure? Encode(Direction direction, long memoryLimit, CancellationToken cancellation)
    {
        var fits = EdgeCount <= Math.Min(MostEdges, memoryLimit / BytesPerEdge);
        if (Volatile.Read(ref outcomes[(int)direction]) is null && (fits || patchingSteps != long.MaxValue))
        {
            using (turn.Enter(cancellation))
            {
                if (outcomes[(int)direction] is null && !TryPatch(isUrgent: fits) && fits)
                {
                    EncodeInFull(direction, cancellation);
                }
            }
        }

        return Find(direction);
    }

    /// <summary>Encodes, and tells how.</summary>
    public string Describe(Direction direction, long memoryLimit, CancellationToken cancellation) =>
        Encode(direction, memoryLimit, cancellation)?.Encoding switch
        {
            ClosureEncoding.Forest => "forest labels",
            ClosureEncoding.Intervals => "intervals",
            ClosureEncoding.CircularIntervals => "circular intervals",
            ClosureEncoding.IntervalLists => "interval lists",
            _ => "search",
        };

    private bool TryPatch(bool isUrgent)
    {
        if (patchingSteps == long.MaxValue || Labelled is not { } labels)
        {
            return false;
        }

        // The changes are counted only as far as the searches so far have paid for.
        var affordable = (int)Math.Min(int.MaxValue - 1, (StepsBeforeAnything + steps) / StepsPerPatchedChange);
        if (!isUrgent && Edges.ChangedPairs().Skip(affordable).Any())
        {
            patchingSteps = 2 * (StepsBeforeAnything + steps);
            return false;
        }

        patchingSteps = long.MaxValue;
        if (ForestPatcher.Patch(labels.Forest, labels.Edges, Edges) is not { } forest)
        {
            return false;
        }

        Publish(forest, forest == labels.Forest ? 0 : forest.Bytes);
        return true;
    }

    private void EncodeInFull(Direction direction, CancellationToken cancellation)
    {
        var graph = new NumberedGraph(Edges, termCount, cancellation);
        var forest = LabelledForest.Of(graph);
        Labelled = forest is null ? null : new(forest, Edges);
        if (forest is not null)
        {
            Publish(forest, 0);
            return;
        }

        var closure = IntervalClosure.Of(graph, direction, cancellation);
        Volatile.Write(ref outcomes[(int)direction], new(closure, closure?.Bytes ?? 0));
    }

    private void Publish(Forest forest, long bytes)
    {
        Volatile.Write(ref outcomes[(int)Direction.Forward], new(forest.ClosureIn(Direction.Forward), bytes));
        Volatile.Write(ref outcomes[(int)Direction.Backward], new(forest.ClosureIn(Direction.Backward), 0));
    }

    internal sealed record Labels(LabelledForest Forest, EdgeSet Edges);

    private sealed record Outcome(Closure? Closure, long Bytes);
}
