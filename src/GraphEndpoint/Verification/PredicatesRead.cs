using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Verification;

/// <summary>Finds the predicates on whose statements a query's answer can depend.</summary>
internal static class PredicatesRead
{
    /// <summary>Null if it can depend on any.</summary>
    public static HashSet<Iri>? By(QueryModel query)
    {
        var predicates = new HashSet<Iri>();
        var pending = new Stack<Operator>([query.Body]);
        while (pending.TryPop(out var node))
        {
            foreach (var predicate in Of(node))
            {
                if (predicate is null)
                {
                    return null;
                }

                predicates.Add(predicate);
            }

            foreach (var below in node.GetInputs().Concat(node.GetExists().Select(exists => exists.Pattern)))
            {
                pending.Push(below);
            }
        }

        return query.Result is DescribeResult ? null : predicates;
    }

    private static IEnumerable<Iri?> Of(Operator node) => node switch
    {
        GraphPattern pattern => pattern.Triples.Select(triple => (triple.Predicate as Constant)?.Term as Iri),
        PathPattern { Path: RepeatedPath repeated } pattern and ({ Subject: Constant } or { Object: Constant })
            when !repeated.Path.CanBeEmpty() => Of(pattern.Path),

        // Any other path of length zero depends on which nodes the whole graph has.
        PathPattern pattern => pattern.Path.CanBeEmpty() ? [null] : Of(pattern.Path),
        _ => [],
    };

    private static IEnumerable<Iri?> Of(PropertyPath path) => path switch
    {
        LinkPath link => [link.Predicate],
        InversePath inverse => Of(inverse.Path),
        RepeatedPath repeated => Of(repeated.Path),
        SequencePath sequence => sequence.Steps.SelectMany(Of),
        AlternativePath alternative => alternative.Choices.SelectMany(Of),
        _ => [null],
    };
}
