using GraphEndpoint.QueryGraph;
using GraphEndpoint.Rewriting.Normalize;
using GraphEndpoint.Rewriting.Restructure;
using GraphEndpoint.Rewriting.Simplify;

namespace GraphEndpoint.Rewriting;

/// <summary>Every rule there is. A pipeline says which of them run, and when.</summary>
internal static class RuleCatalog
{
    public static Seq<Rule> All { get; } =
    [
        new FlattenJoin(),
        new FlattenUnion(),
        new DropUnitJoin(),
        new MergeFilters(),
        new SplitConjunction(),

        new DedupeTriplePatterns(),

        new MergeJoinedPatterns(),
        new PushFilterIntoPattern(),
        new PushFilterIntoJoin(),
        new PushFilterIntoLeftJoin(),
        new PushFilterIntoUnion(),
    ];

    public static Rule? Find(string name) => All.FirstOrDefault(rule => rule.Name == name);
}
