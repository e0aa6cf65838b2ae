using GraphEndpoint.Execution.Matching;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Paths;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Paths;

/// <summary>The other side of a structural join: the nodes that a triple pattern relates to a constant.</summary>
internal sealed class WantedEnds
{
    private const int ChunkRows = 1024;

    /// <summary>About how many nodes are put in order in the time that one is checked.</summary>
    private const int NodesSortedPerCheck = 4;

    private readonly Key? key;
    private readonly RelationCursor? cursor;
    private readonly GraphEdges edges;
    private readonly QueryRun run;
    private readonly long mostEnds;
    private Closure? lastClosure;
    private Restriction? restriction;

    public WantedEnds(TriplePattern triple, Variable end, GraphEdges edges, QueryRun run)
    {
        (this.edges, this.run) = (edges, run);
        if (run.RelationOf(triple) is { } relation)
        {
            var direction = triple.Towards(end);
            key = new(relation, direction, run.Terms.IdOf(((Constant)direction.EndsOf(triple).Key).Term));
            cursor = relation.Open(direction, edges.Scope);
            mostEnds = relation.CountOf(direction, key.Constant);
        }
    }

    public bool Contains(TermId node)
    {
        cursor?.OnlyGraph = edges.Graph;
        return cursor is not null && cursor.Contains(key!.Constant, node);
    }

    /// <summary>The closure with only these ends, if it is at hand or now worth making.</summary>
    /// <param name="closure">That of the active graph.</param>
    /// <param name="unchecked">How many nodes would be checked one by one without it.</param>
    public IntervalRelation? Restrict(Closure closure, long @unchecked)
    {
        if (key is null)
        {
            return null;
        }

        if (lastClosure != closure)
        {
            lastClosure = closure;
            restriction = (Restriction?)closure.Restrictions.Find(key) ?? closure.Restrictions.Add(key, new Restriction());
        }

        if (restriction!.Relation is null)
        {
            restriction.Checks += @unchecked;
            if (restriction.Checks > (mostEnds + (closure.Count >> 6)) / NodesSortedPerCheck || run.Data.Tuning.IsEager)
            {
                restriction.Relation = closure.Restrict(PositionsIn(closure));
            }
        }

        return restriction.Relation;
    }

    private PositionSet PositionsIn(Closure closure)
    {
        var (words, ends) = (PositionSet.WordsFor(closure.Count), new TermId[ChunkRows]);
        cursor!.OnlyGraph = edges.Graph;
        cursor.Cut(key!.Constant);
        while (cursor.Read([], ends, []) is > 0 and var count)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            foreach (var end in ends.AsSpan(0, count))
            {
                if (closure.PositionOf(end) is >= 0 and var position)
                {
                    words[position >> 6] |= 1UL << position;
                }
            }
        }

        return new(words);
    }

    /// <summary>Shared by all queries. A race between threads only repeats work.</summary>
    private sealed class Restriction
    {
        public long Checks { get; set; }

        public IntervalRelation? Relation { get; set; }
    }

    /// <summary>A closure belongs to one scope, and a relation to one state.</summary>
    private sealed record Key(Relation Relation, Direction Direction, TermId Constant);
}
