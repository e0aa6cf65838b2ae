using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Restructure;

/// <summary>If a filter drops every row that OPTIONAL left unextended, the OPTIONAL is a join.</summary>
internal sealed class OptionalToJoin : Rule<Filter>
{
    /// <summary><c>!BOUND(?y) || ?y > 1</c> and <c>COALESCE(?y, 2) > 1</c> mention ?y, but can be true without it.</summary>
    private static readonly Guard RejectsUnbound = new("rejects-unbound");

    /// <summary>The variable may also have its value from the left side, or from an enclosing EXISTS.</summary>
    private static readonly Guard OnlyOptionalBinds = new("only-optional-binds");

    public override Seq<Type> Successors => [typeof(PushFilterIntoJoin)];

    protected override Operator? Apply(Filter node, Site site)
    {
        if (node.Input is not LeftJoin join)
        {
            return null;
        }

        var required = VariableSet.UnionOf(node.Conditions, Strictness.RequiredVariables);
        var mentioned = VariableSet.UnionOf(node.Conditions, condition => condition.Variables) & join.Right.Possible;
        var rejectsUnextended = mentioned.Any(variable =>
            site.Holds(RejectsUnbound, required.Contains(variable))
            && site.Holds(OnlyOptionalBinds, !join.Left.Possible.Contains(variable) && !site.Substituted.Contains(variable)));
        return rejectsUnextended ? new Filter(new Join([join.Left, join.Right]), [.. join.Conditions, .. node.Conditions]) : null;
    }
}

/// <summary><c>OPTIONAL { … ?y … } FILTER(!BOUND(?y))</c> keeps just the left solutions that have no partner.</summary>
internal sealed class OptionalToAntiJoin : Rule<Filter>
{
    /// <summary>A partner that leaves the variable unbound passes the filter too.</summary>
    private static readonly Guard EveryPartnerBinds = new("every-partner-binds");

    /// <summary>The variable may also have its value from the left side, or from an enclosing EXISTS.</summary>
    private static readonly Guard OnlyOptionalBinds = new("only-optional-binds");

    protected override Operator? Apply(Filter node, Site site)
    {
        return node.Input is LeftJoin join && node.Conditions.FindIndex(each => TestsForNoPartner(each, join)) is >= 0 and var index
            ? Filter.Of(new SemiJoin(join.Left, join.Right, join.Conditions, IsAnti: true), node.Conditions.RemoveAt(index))
            : null;

        bool TestsForNoPartner(Expression condition, LeftJoin join) =>
            condition is Call { Function: Function.Not, Arguments: [Call { Function: Function.Bound, Variables: [var variable] }] }
            && join.Right.Possible.Contains(variable)
            && site.Holds(EveryPartnerBinds, join.Right.Certain.Contains(variable))
            && site.Holds(OnlyOptionalBinds, !join.Left.Possible.Contains(variable) && !site.Substituted.Contains(variable));
    }
}

/// <summary>An anti-join can look up each left solution's partners, where MINUS computes its whole right side.</summary>
internal sealed class MinusToAntiJoin : Rule<Minus>
{
    /// <summary>MINUS spares a solution that shares no bound variable with its partner; a substituted one does not count.</summary>
    private static readonly Guard AlwaysShareVariable = new("always-share-variable");

    protected override Operator? Apply(Minus node, Site site) =>
        site.Holds(AlwaysShareVariable, !((node.Left.Certain & node.Right.Certain) - site.Substituted).IsEmpty)
            ? new SemiJoin(node.Left, node.Right, [], IsAnti: true)
            : null;
}

/// <summary>
/// Decorrelates EXISTS and NOT EXISTS: the pattern becomes the right side of a semi-join, which can be evaluated once for
/// all rows. Its filters on outer variables become the join's conditions.
/// </summary>
internal sealed class ExistsToSemiJoin : Rule<Operator>
{
    /// <summary>It is not so if a nested filter, OPTIONAL, MINUS, slice or aggregate would see an outer value.</summary>
    private static readonly Guard SubstitutionIsJoin = new("substitution-is-join");

    private static readonly Guard Stable = new("stable");

    protected override Operator? Apply(Operator node, Site site)
    {
        var conditions = node is Filter or GraphPattern ? node.GetConditions() : [];
        if (conditions.Count(condition => condition.Facts.HasExists) > Caps.MostNested)
        {
            return null;
        }

        for (var index = 0; index < conditions.Count; index++)
        {
            var isAnti = conditions[index] is Call { Function: Function.Not };
            if ((isAnti ? conditions[index].Negated() : conditions[index]) is not Exists { Pattern: var pattern })
            {
                continue;
            }

            var (right, correlated) = SplitOffCorrelated(pattern, node.Possible);
            if (site.Holds(SubstitutionIsJoin, right.SubstitutionIsJoin(node.Possible)) && site.Holds(Stable, pattern.Facts.IsStable))
            {
                return new SemiJoin(node.WithConditions(conditions.RemoveAt(index)), right, correlated, isAnti);
            }
        }

        return null;
    }

    private static (Operator Others, Seq<Expression> Correlated) SplitOffCorrelated(Operator pattern, VariableSet outer) =>
        pattern is Filter or GraphPattern
        && pattern.GetConditions().Choose(each => !each.IsDecidedBy(pattern, outer)) is var (chosen, others)
            ? (pattern.WithConditions(others), chosen)
            : (pattern, []);
}
