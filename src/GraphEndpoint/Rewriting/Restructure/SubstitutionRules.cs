using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Rewriting.Restructure;

/// <summary>
/// Turns a test for some constants into a join with them, from which the planner can start. Each constant comes once,
/// so <c>?x = :a || ?x = :a</c> does not double a row, as a union would.
/// </summary>
internal sealed class EqualityToValues : Rule<Operator>
{
    /// <summary><c>?x = 1</c> is also true of 1.0 and 01, which would not join with 1.</summary>
    private static readonly Guard EqualOnlyThemselves = new("equal-only-themselves");

    /// <summary>An unbound variable fails the test, but joins with anything.</summary>
    private static readonly Guard AlwaysBound = new("always-bound");

    /// <summary>A filter passes on the order of a sorted subquery, which people rely on. A join does not.</summary>
    private static readonly Guard NoOrderIsLost = new("no-order-is-lost");

    public override Seq<Type> Successors => [typeof(SubstituteValues)];

    protected override Operator? Apply(Operator node, Site site)
    {
        var conditions = node is Filter or GraphPattern ? node.GetConditions() : [];
        if (conditions.Choose(CanJoin) is not var (tests, others))
        {
            return null;
        }

        return new Join([.. tests.Select(test => ValuesOf(TermChoice.Of(test)!)), node.WithConditions(others)]);

        bool CanJoin(Expression condition) =>
            TermChoice.Of(condition) is { } choice
            && site.Holds(EqualOnlyThemselves, choice.IsByTerm)
            && site.Holds(AlwaysBound, node.Certain.Contains(choice.Variable))
            && site.Holds(NoOrderIsLost, !(node.IsSorted() && site.Usage.KeepsOrder));
    }

    private static Values ValuesOf(TermChoice choice) => new([choice.Variable], choice.Terms.Map<Seq<Term?>>(term => [term]));
}

/// <summary>Two variables of a pattern that must be the same term become one, which turns a filtered product into a join.</summary>
internal sealed class UnifyEqualVariables : Rule<GraphPattern>
{
    /// <summary>Numbers and dates can be equal without being the same term.</summary>
    private static readonly Guard EqualOnlyThemselves = new("equal-only-themselves");

    /// <summary>EXISTS would take the variable that the pattern no longer binds for one of its own.</summary>
    private static readonly Guard NotUsedInExists = new("not-used-in-exists");

    protected override Operator? Apply(GraphPattern node, Site site)
    {
        if (node.Constraints.Count(each => each.GetArguments() is [Variable, Variable]) > Caps.MostNested)
        {
            return null;
        }

        for (var index = 0; index < node.Constraints.Count; index++)
        {
            if (node.Constraints[index] is Call { Function: Function.Equal or Function.SameTerm } call
                && call.Arguments is [Variable kept, Variable dropped]
                && kept != dropped
                && call.Variables.IsSubsetOf(node.Certain)
                && site.Holds(EqualOnlyThemselves, call.Function == Function.SameTerm || IsTermLike(kept) || IsTermLike(dropped))
                && site.Holds(NotUsedInExists, !node.GetExists().Any(exists => exists.Variables.Contains(dropped))))
            {
                var others = node with { Constraints = node.Constraints.RemoveAt(index) };
                return new Extend(others.Replace(each => each == dropped ? kept : each), dropped, kept);
            }
        }

        return null;

        bool IsTermLike(Variable variable) => site.KindsOf(variable, node).EqualOnlyThemselves();
    }
}

/// <summary>Writes the terms of a one-row VALUES into the operands that it is joined with, which gives the planner exact counts.</summary>
internal sealed class SubstituteValues : Rule<Join>
{
    /// <summary>EXISTS would take the variable that the pattern no longer binds for one of its own.</summary>
    private static readonly Guard NotUsedInExists = new("not-used-in-exists");

    /// <summary>The empty path matches a constant even if the graph lacks it, but a variable only at the graph's nodes.</summary>
    private static readonly Guard PathTakesAnEdge = new("path-takes-an-edge");

    protected override Operator? Apply(Join node, Site site)
    {
        var constants = new Dictionary<Atom, Atom>();
        foreach (var input in node.Inputs)
        {
            if (input is Values { Rows: [var row] } values)
            {
                foreach (var (variable, term) in values.Variables.Zip(row).Where(cell => cell.Second is not null))
                {
                    constants.TryAdd(variable, new Constant(term!));
                }
            }
        }

        if (constants.Count == 0)
        {
            return null;
        }

        var inputs = node.Inputs.Map(operand => Inline(operand, constants, site));
        return inputs.HasSameObjects(node.Inputs) ? null : new Join(inputs);
    }

    /// <summary>Only an IRI can be written as a predicate or a graph's name.</summary>
    private static Operator Inline(Operator operand, Dictionary<Atom, Atom> constants, Site site) => operand switch
    {
        _ when !operand.Certain.Any(constants.ContainsKey) => operand,
        GraphPattern pattern => InlineInPattern(pattern, constants, site),
        PathPattern path when site.Holds(PathTakesAnEdge, !path.Path.CanBeEmpty()) => path with
        {
            Subject = constants.GetValueOrDefault(path.Subject, path.Subject),
            Object = constants.GetValueOrDefault(path.Object, path.Object),
        },
        GraphSelection clause when constants.GetValueOrDefault(clause.Name) is Constant { Term: Iri } name => clause with { Name = name },
        _ => operand,
    };

    private static GraphPattern InlineInPattern(GraphPattern pattern, Dictionary<Atom, Atom> constants, Site site)
    {
        var predicates = VariableSet.UnionOf(pattern.Triples, triple => triple.Predicate.Variables);
        var inExists = VariableSet.UnionOf(pattern.GetExists().ToSeq(), exists => exists.Variables);
        var replaced = VariableSet.Of(pattern.Certain.Where(variable =>
            constants.GetValueOrDefault(variable) is Constant constant
            && (constant.Term is Iri || !predicates.Contains(variable))
            && site.Holds(NotUsedInExists, !inExists.Contains(variable))));
        return replaced.IsEmpty ? pattern : pattern.Replace(variable => replaced.Contains(variable) ? constants[variable] : variable);
    }
}

/// <summary>Moves VALUES below the grouping or DISTINCT of a subquery that it is joined with, which then works on fewer rows.</summary>
internal sealed class PushValuesIntoSubquery : Rule<Join>
{
    /// <summary>A repeated row or an UNDEF would multiply the members of a group, or be lost in DISTINCT.</summary>
    private static readonly Guard ValuesOnlySelect = new("values-only-select");

    /// <summary>A variable that is computed or may be unbound on the way would be bound by the VALUES instead.</summary>
    private static readonly Guard BoundAllTheWay = new("bound-all-the-way");

    /// <summary>A slice would take other rows in the place of those that the VALUES drops.</summary>
    private static readonly Guard NoSlice = new("no-slice");

    /// <summary>People sort a subquery to steer GROUP_CONCAT and SAMPLE, and a join in between would lose that order.</summary>
    private static readonly Guard NoOrderIsLost = new("no-order-is-lost");

    protected override Operator? Apply(Join node, Site site)
    {
        for (var from = 0; from < node.Inputs.Count; from++)
        {
            for (var to = 0; node.Inputs[from] is Values { Variables.IsEmpty: false } values && to < node.Inputs.Count; to++)
            {
                if (values.Possible.IsSubsetOf(node.Inputs[to].Possible)
                    && Place(values, node.Inputs[to], site) is { } restricted
                    && site.Holds(ValuesOnlySelect, values.Certain == values.Possible && values.IsUniqueOn(values.Possible)))
                {
                    return Join.Of(node.Inputs.SetItem(to, restricted).RemoveAt(from));
                }
            }
        }

        return null;
    }

    private static UnaryOperator? Place(Values values, Operator node, Site site)
    {
        if (node is not UnaryOperator unary || node is GraphSelection or Shared
            || !site.Holds(NoSlice, node is not (Slice or OrderBy { Limit: not null }))
            || !site.Holds(BoundAllTheWay, values.Possible.IsSubsetOf(node.Certain & unary.Input.Certain)))
        {
            return null;
        }

        if (node is not (Group or Distinct))
        {
            return Place(values, unary.Input, site) is { } input ? unary with { Input = input } : null;
        }

        var isSteered = node is Group group && group.Aggregates.Any(each => each.DependsOnOrder) && group.Input.IsSorted();
        if (!site.Holds(NoOrderIsLost, !isSteered))
        {
            return null;
        }

        return unary.Input is Project project
            ? unary with { Input = project with { Input = new Join([values, project.Input]) } }
            : unary with { Input = new Join([values, unary.Input]) };
    }
}
