using GraphEndpoint.QueryGraph;
using GraphEndpoint.Rewriting.Entail;
using GraphEndpoint.Rewriting.Normalize;
using GraphEndpoint.Rewriting.Restructure;
using GraphEndpoint.Rewriting.Simplify;

namespace GraphEndpoint.Rewriting;

/// <summary>Every rule there is. A pipeline says which of them run, and when.</summary>
internal static class RuleCatalog
{
    /// <summary>In the order in which they run: RDFS applies to the patterns that spatial relations become.</summary>
    public static Seq<Rule> Entailments { get; } = [new EntailSpatialRelations(), new EntailRdfs()];

    /// <summary>The rules that keep the answer.</summary>
    public static Seq<Rule> Optimizations { get; } =
    [
        new DropUnitJoin(),
        new DropUnitOptional(),
        new ExpandPath(),
        new FilterToCnf(),
        new FlattenJoin(),
        new FlattenSubquery(),
        new FlattenUnion(),
        new MergeFilters(),
        new MergeSlices(),
        new OrientComparison(),
        new SplitConjunction(),

        new CollapseDeadJoin(),
        new CollapseUnitUnion(),
        new DedupeFilters(),
        new DedupeTriplePatterns(),
        new DetectContradiction(),
        new DetectEmptyInput(),
        new DropDeadInput(),
        new DropDeadOptional(),
        new DropDeadUnionBranch(),
        new DropDisjointMinus(),
        new DropImpliedFilter(),
        new DropRedundantDistinct(),
        new DropTrueFilter(),
        new DropUnitInput(),
        new DropUnusedAggregate(),
        new DropUnusedBind(),
        new DropUnusedColumn(),
        new DropUnusedOptional(),
        new DropUnusedOrder(),
        new FoldBound(),
        new FoldConstants(),
        new SimplifyFilter(),

        new DistinctBeforeJoin(),
        new EqualityToValues(),
        new ExistsToSemiJoin(),
        new JoinBeforeOptional(),
        new JoinOnStrings(),
        new LiftUnion(),
        new MergeGraphClauses(),
        new MergeJoinedPatterns(),
        new MinusToAntiJoin(),
        new OptionalToAntiJoin(),
        new OptionalToJoin(),
        new PushConditionIntoRightSide(),
        new PushFilterIntoGraph(),
        new PushFilterIntoJoin(),
        new PushFilterIntoLeftJoin(),
        new PushFilterIntoMinus(),
        new PushFilterIntoPattern(),
        new PushFilterIntoSubquery(),
        new PushFilterIntoUnion(),
        new PushFilterThroughBind(),
        new InlineDistance(),
        new PushFilterThroughGroup(),
        new PushLimit(),
        new PushValuesIntoSubquery(),
        new SearchPeriods(),
        new ShareSubplans(),
        new SubstituteValues(),
        new TopK(),
        new UnifyEqualVariables(),
    ];

    public static Seq<Rule> All { get; } = [.. Entailments, .. Optimizations];

    public static Rule? Find(string name) => All.FirstOrDefault(rule => rule.Name == name);
}
