using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Paths;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Paths;

/// <summary>The encoded closure of a path in whichever graph is active, once there is one. For one thread.</summary>
internal sealed class ClosureSource(RepeatedPath path, bool forward, GraphEdges edges, QueryRun run)
{
    private const int MostGraphsKept = 1024;

    private readonly Dictionary<TermId, (Reachability, Direction)> byGraph = [];
    private Reachability? relation;
    private Direction direction;
    private TermId graph;

    public Closure? Find()
    {
        if (relation is null || graph != edges.Graph)
        {
            Resolve();
        }

        return relation!.Find(direction);
    }

    /// <summary>Tells what a search has cost that was made because <see cref="Find"/> gave nothing.</summary>
    public void Searched(int nodes) => relation!.AfterSearching(nodes + 1, direction, run.Memory.Limit, run.Cancellation);

    private void Resolve()
    {
        graph = edges.Graph;
        if (!byGraph.TryGetValue(graph, out var found))
        {
            if (byGraph.Count == MostGraphsKept)
            {
                byGraph.Clear();
            }

            byGraph[graph] = found = ClosurePath.Resolve(path, edges.ActiveScope, run.Data.Snapshot);
        }

        (relation, direction) = found;
        direction = forward ? direction : direction.Opposite();
        if (run.Data.Tuning.IsEager)
        {
            relation.Encode(direction, run.Memory.Limit, run.Cancellation);
        }
    }
}
