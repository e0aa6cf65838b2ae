using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Restructure;

/// <summary>Turns limits on both ends of a period into a <see cref="PeriodSearch"/>, as far down as its window is known.</summary>
internal sealed class SearchPeriods : Rule<Operator>
{
    /// <summary>Each start's limit is paired with each end's, and the planner prices every search.</summary>
    private const int MostSearches = 6;

    /// <summary>Each operator with a comparison is read with all below it.</summary>
    private const int LargestOperator = 2000;

    /// <summary>A limit with RAND() would be one instant for the search and another for the comparison.</summary>
    private static readonly Guard Stable = new("stable");

    /// <summary><c>?from &lt; COALESCE(?t, NOW())</c> says nothing of a ?t that is bound only elsewhere.</summary>
    private static readonly Guard WindowIsBound = new("window-is-bound");

    /// <summary>An OPTIONAL that asks for more than the end leaves it unbound for periods that have ended.</summary>
    private static readonly Guard OptionalIsBare = new("optional-is-bare");

    /// <summary>A value that the variable had before the OPTIONAL need not be an end of the period.</summary>
    private static readonly Guard OnlyOptionalBinds = new("only-optional-binds");

    /// <summary>A resource with neither a start nor an end passes two open comparisons, and is not in the index.</summary>
    private static readonly Guard OneEndIsRequired = new("one-end-is-required");

    public static bool IsKnown(Site site, Expression instant, VariableSet bound) =>
        site.Holds(Stable, instant.Facts.IsStable) && site.Holds(WindowIsBound, instant.Variables.IsSubsetOf(bound));

    public static bool IsBare(Site site, LeftJoin join, GraphPattern right) =>
        site.Holds(OptionalIsBare, join.Conditions.IsEmpty && right is { Triples.Count: 1, Constraints.IsEmpty: true });

    public static bool AloneBinds(Site site, LeftJoin join, TriplePattern triple) =>
        triple.Subject.Variables.IsSubsetOf(join.Left.Certain)
        && site.Holds(OnlyOptionalBinds, !triple.Object.Variables.Overlaps(join.Left.Possible | site.Substituted));

    protected override Operator? Apply(Operator node, Site site)
    {
        var conditions = node.GetConditions();
        if (conditions.FindIndex(static condition => Precedence.Of(condition) is not null) < 0
            || site.Periods.Count == 0 || node.Facts.Size > LargestOperator)
        {
            return null;
        }

        // The conditions of an OPTIONAL or a semi-join drop rows of its right side only.
        var tested = node.GetTested();
        var substituted = site.Substituted - tested.Possible;
        var limits = new PeriodLimits(site, substituted);
        limits.Read(node is BinaryOperator join ? join.Right : node, node is BinaryOperator ? conditions : [], tested.Certain);

        var fresh = SearchesOf(limits, site).Distinct().Take(MostSearches).Where(search => !limits.Searches.Contains(search.Condition));
        if (fresh.FirstOrDefault() is not { } next)
        {
            return null;
        }

        var needed = next.WindowVariables - substituted;
        return node is not BinaryOperator binary ? Place(next, node, needed)
            : needed.IsSubsetOf(binary.Right.Certain) ? binary with { Right = Place(next, binary.Right, needed) }
            : node.WithConditions([.. conditions, next.Condition]);
    }

    private static IEnumerable<PeriodSearch> SearchesOf(PeriodLimits limits, Site site)
    {
        foreach (var start in limits.All.Where(limit => limit.Side.IsStart))
        {
            var holder = start.Side.Holder;
            foreach (var end in limits.All.Where(limit => !limit.Side.IsStart && limit.Side.Holder == holder))
            {
                if (WindowOf(start, end) is { } window
                    && !VariableSet.UnionOf(window, part => part.Variables).Overlaps([holder.Subject, start.Side.Value, end.Side.Value])
                    && site.Holds(OneEndIsRequired, limits.IsIndexed(holder)))
                {
                    yield return new(holder, window);
                }
            }
        }

        Seq<Expression>? WindowOf(PeriodLimit start, PeriodLimit end) => (start, end) switch
        {
            ({ Instant: { } last }, { Instant: { } first }) => (Seq<Expression>)[first, last],
            ({ Other: { } other }, _) when other == end.Other && site.Holds(OneEndIsRequired, limits.IsIndexed(other)) => other.Arguments,
            _ => null,
        };
    }

    /// <summary>Puts it beside the patterns of the period, unless its window is only known further up.</summary>
    private static Operator Place(PeriodSearch search, Operator node, VariableSet needed)
    {
        var port = PortFor(node);
        var isFilterOnLastPlace = node is Filter { Input: not (GraphPattern or Filter) } filter && PortFor(filter.Input) < 0;
        if (port >= 0 && !isFilterOnLastPlace)
        {
            return node.WithInputs(node.GetInputs().SetItem(port, Place(search, node.GetInputs()[port], needed)));
        }

        return node is Filter or GraphPattern
            ? node.WithConditions([.. node.GetConditions(), search.Condition])
            : new Filter(node, [search.Condition]);

        int PortFor(Operator consumer) =>
            PeriodLimits.RequiredInputsOf(consumer).FindIndex(input => needed.IsSubsetOf(input.Certain) && Matches(input, search.Holder));
    }

    private static bool Matches(Operator node, PeriodHolder holder) => node is GraphPattern pattern
        ? pattern.Triples.Any(holder.IsMatchedBy)
        : PeriodLimits.RequiredInputsOf(node).Any(input => Matches(input, holder));
}
