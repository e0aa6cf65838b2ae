using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Simplify;

/// <summary>A triple matches at most once, so asking for it twice changes nothing. Terms are compared, never values.</summary>
internal sealed class DedupeTriplePatterns : Rule<GraphPattern>
{
    protected override Operator? Apply(GraphPattern node, Site site) =>
        node.Triples.Count > 1 && node.Triples.Distinct().ToSeq() is var distinct && distinct.Count < node.Triples.Count
            ? node with { Triples = distinct }
            : null;
}
