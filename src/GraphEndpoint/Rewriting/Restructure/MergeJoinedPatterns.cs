using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Restructure;

/// <summary>Makes the patterns of a join one pattern. They read the same graph, as a GRAPH clause is an operator of its own.</summary>
internal sealed class MergeJoinedPatterns : Rule<Join>
{
    /// <summary>In <c>{ ?s :p ?x { ?s :q ?y FILTER(?x = 1) } }</c> the filter must not come to see ?x.</summary>
    private static readonly Guard ConstraintsSeeNoMore = new("constraints-see-no-more");

    /// <summary>RAND() would be drawn for each joined row instead of each match.</summary>
    private static readonly Guard Stable = new("stable");

    public override Seq<Type> Successors => [typeof(Simplify.DedupeTriplePatterns)];

    protected override Operator? Apply(Join node, Site site)
    {
        var all = node.Inputs.OfType<GraphPattern>().ToSeq();
        if (all.Count < 2)
        {
            return null;
        }

        var variables = VariableSet.UnionOf(all, pattern => pattern.Certain);
        var patterns = all.Keep(CanMerge);
        if (patterns.Count < 2)
        {
            return null;
        }

        var merged = new GraphPattern(
            patterns.SelectMany(pattern => pattern.Triples).ToSeq(), patterns.SelectMany(pattern => pattern.Constraints).ToSeq());
        return Join.Of([merged, .. node.Inputs.Keep(input => input is not GraphPattern pattern || !CanMerge(pattern))]);

        bool CanMerge(GraphPattern pattern) =>
            site.Holds(ConstraintsSeeNoMore, pattern.Constraints.All(each => each.IsDecidedBy(pattern, variables)))
            && site.Holds(Stable, pattern.Facts.IsStable);
    }
}
