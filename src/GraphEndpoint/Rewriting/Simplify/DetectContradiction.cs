using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Simplify;

/// <summary>Replaces what is tested by no rows if the conditions are provably never true together.</summary>
internal sealed class DetectContradiction : Rule<Operator>
{
    /// <summary>A condition beside its negation can pass if each is drawn anew.</summary>
    private static readonly Guard Stable = new("stable");

    /// <summary>1 and 1.0 are different terms, and ?x can equal both.</summary>
    private static readonly Guard EqualOnlyThemselves = new("equal-only-themselves");

    /// <summary>A float can be at least 16777217 and at most 16777216, since the first is rounded.</summary>
    private static readonly Guard SurvivesRounding = new("survives-rounding");

    /// <summary>Inside EXISTS, a variable that the pattern never binds may still have a value.</summary>
    private static readonly Guard NotSubstituted = new("not-substituted");

    public override Seq<Type> Successors => [typeof(DropDeadOptional), typeof(CollapseDeadJoin)];

    protected override Operator? Apply(Operator node, Site site)
    {
        var conditions = node.GetConditions();
        if (conditions.IsEmpty || !(conditions.Any(each => IsNeverTrue(each, node, site)) || HasConflict(conditions, site)))
        {
            return null;
        }

        return node is BinaryOperator join ? (join with { Right = new NoRows() }).WithConditions([]) : new NoRows();
    }

    private static bool IsNeverTrue(Expression condition, Operator node, Site site) => condition is Constant
        ? condition.ConstantTruth() != true
        : condition.RequiredVariables() - node.GetTested().Possible is { IsEmpty: false } missing
            && site.Holds(NotSubstituted, !missing.IsSubsetOf(site.Substituted));

    private static bool HasConflict(Seq<Expression> conditions, Site site)
    {
        if (conditions.Count is < 2 or > NumericBound.MostConditions)
        {
            return false;
        }

        var bounds = conditions.Map(NumericBound.Of);
        for (var first = 0; first < conditions.Count; first++)
        {
            for (var second = 0; second < first; second++)
            {
                if (AreOpposite(conditions[first], conditions[second], site)
                    || AskForDifferentTerms(conditions[first], conditions[second], site)
                    || AreDisjoint(bounds[first], bounds[second], site))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static bool AreOpposite(Expression first, Expression second, Site site) =>
        first.Negated() == second && site.Holds(Stable, first.Facts.IsStable);

    private static bool AskForDifferentTerms(Expression first, Expression second, Site site) =>
        (TermChoice.Of(first), TermChoice.Of(second)) is ({ } one, { } other)
        && one.Variable == other.Variable
        && !one.Terms.Intersect(other.Terms).Any()
        && site.Holds(EqualOnlyThemselves, one.IsByTerm && other.IsByTerm);

    private static bool AreDisjoint(NumericBound? first, NumericBound? second, Site site) =>
        (first, second) is ({ } one, { } other)
        && one.RulesOutExactly(other, meetsOther: true)
        && site.Holds(SurvivesRounding, one.RulesOutRounded(other, meetsOther: true));
}
