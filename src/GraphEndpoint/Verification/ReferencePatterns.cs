using System.Runtime.CompilerServices;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Verification;

/// <summary>Matches triple patterns and paths in one graph. Variables that the given solution binds count as constants.</summary>
internal sealed class ReferencePatterns(ReferenceGraph graph, Budget budget)
{
    /// <summary>Backtracks, taking the pattern with the fewest candidates next.</summary>
    public IEnumerable<Solution> Match(Seq<TriplePattern> patterns, Solution given)
    {
        var pending = new Stack<(Solution Solution, Seq<TriplePattern> Remaining)>([(given, patterns)]);
        while (pending.TryPop(out var state))
        {
            budget.Spend();
            var (solution, remaining) = state;
            if (remaining.IsEmpty)
            {
                yield return solution;
                continue;
            }

            var (index, next) = remaining.Index().MinBy(each => CountCandidates(each.Item, solution));
            var others = remaining.RemoveAt(index);
            foreach (var triple in graph.Match(solution[next.Subject], solution[next.Predicate], solution[next.Object]))
            {
                var extended = solution.Bind(next.Subject, triple.Subject)
                    ?.Bind(next.Predicate, triple.Predicate)
                    ?.Bind(next.Object, triple.Object);
                if (extended is not null)
                {
                    pending.Push((extended, others));
                }
            }
        }
    }

    /// <summary>A path starts at a constant end even if the graph lacks it, and otherwise at every node of the graph.</summary>
    public IEnumerable<Solution> Match(PathPattern pattern, Solution given)
    {
        var backward = given[pattern.Subject] is null && given[pattern.Object] is not null;
        var (near, far) = backward ? (pattern.Object, pattern.Subject) : (pattern.Subject, pattern.Object);
        var solutions =
            from start in given[near] is { } constant ? [constant] : graph.Nodes
            from end in Follow(pattern.Path, start, backward, given[far])
            select given.Bind(near, start)!.Bind(far, end);
        return solutions.OfType<Solution>();
    }

    private int CountCandidates(TriplePattern pattern, Solution solution) =>
        graph.Candidates(solution[pattern.Subject], solution[pattern.Predicate], solution[pattern.Object]).Count();

    /// <summary>The bag of ends of a path. The goal is the far end if constant; the caller filters by it.</summary>
    private List<Term> Follow(PropertyPath path, Term start, bool backward, Term? goal = null)
    {
        budget.Spend();
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return path switch
        {
            LinkPath link => Step(start, backward, link.Predicate, excluded: []),
            NegatedPropertySet negated => Step(start, backward, predicate: null, negated.Excluded),
            InversePath inverse => Follow(inverse.Path, start, !backward, goal),
            AlternativePath alternative => [.. alternative.Choices.SelectMany(choice => Follow(choice, start, backward, goal))],
            SequencePath sequence => FollowAll(backward ? [.. sequence.Steps.Reverse()] : sequence.Steps, start, backward, goal),
            RepeatedPath repeated => Repeat(repeated, start, backward),
            _ => throw new ArgumentException($"Unknown kind of path: {path}", nameof(path)),
        };
    }

    private List<Term> Step(Term start, bool backward, Iri? predicate, Seq<Iri> excluded) =>
    [
        .. from triple in backward ? graph.Match(null, predicate, start) : graph.Match(start, predicate, null)
           where !excluded.Contains(triple.Predicate)
           select backward ? triple.Subject : triple.Object,
    ];

    /// <summary>
    /// The steps join over fresh variables. So a later step matches a term outside the graph only if it is the last, and
    /// stays at a constant far end.
    /// </summary>
    private List<Term> FollowAll(Seq<PropertyPath> steps, Term start, bool backward, Term? goal)
    {
        var ends = Follow(steps[0], start, backward, steps.Count == 1 ? goal : null);
        foreach (var (index, step) in steps.Index().Skip(1))
        {
            var isLast = index == steps.Count - 1;
            var inside = ends.Where(graph.HasNode).SelectMany(end => Follow(step, end, backward));
            var outside = ends.Where(end => isLast && end == goal && !graph.HasNode(end));
            ends = [.. inside, .. outside.SelectMany(end => Follow(step, end, !backward))];
        }

        return ends;
    }

    private List<Term> Repeat(RepeatedPath repeated, Term start, bool backward)
    {
        HashSet<Term> reached = repeated.AllowsZero ? [start] : [];
        var pending = new Queue<Term>([start]);
        while (pending.TryDequeue(out var node))
        {
            foreach (var end in Follow(repeated.Path, node, backward))
            {
                if (reached.Add(end) && repeated.AllowsMany)
                {
                    pending.Enqueue(end);
                }
            }
        }

        return [.. reached];
    }
}
