using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Normalize;

/// <summary>A conjunction is true exactly if each operand is, so its operands can travel separately.</summary>
internal sealed class SplitConjunction : Rule<Operator>
{
    protected override Operator? Apply(Operator node, Site site)
    {
        var conditions = node.GetConditions();
        return conditions.FindIndex(condition => condition is Call { Function: Function.And }) < 0
            ? null
            : node.WithConditions(conditions.SelectMany(condition => condition.OperandsOf(Function.And)).ToSeq());
    }
}

/// <summary>Puts the constant of a comparison on the right, where the other rules look for it.</summary>
internal sealed class OrientComparison : Rule<Operator>
{
    protected override Operator? Apply(Operator node, Site site) => node.MapConditions(Orient);

    private static Expression Orient(Expression condition) => condition switch
    {
        Call { Arguments: [Constant left, not Constant and var right] } call when Mirror(call.Function) is { } mirror =>
            new Call(mirror, [right, left]),
        Call { Function: Function.And or Function.Or or Function.Not } => condition.MapArguments(Orient),
        _ => condition,
    };

    private static Function? Mirror(Function function) => function switch
    {
        Function.Equal or Function.NotEqual or Function.SameTerm => function,
        Function.Less => Function.Greater,
        Function.LessOrEqual => Function.GreaterOrEqual,
        Function.Greater => Function.Less,
        Function.GreaterOrEqual => Function.LessOrEqual,
        _ => null,
    };
}

/// <summary>
/// Conjunctive normal form by De Morgan's laws and distribution, both of which hold with errors. A negated comparison
/// stays as it is: <c>!(?x &lt; 1)</c> is true of NaN, and <c>?x >= 1</c> is not.
/// </summary>
internal sealed class FilterToCnf : Rule<Operator>
{
    /// <summary>Distribution multiplies the clauses, and each is tested for every row.</summary>
    private const int MostDistributedClauses = 8;

    /// <summary>Distribution copies operands, and two copies of RAND() need not agree.</summary>
    private static readonly Guard Stable = new("stable");

    public override Seq<Type> Successors => [typeof(SplitConjunction)];

    protected override Operator? Apply(Operator node, Site site) => node.MapConditions(condition =>
        !condition.OperandsOf(Function.And).All(IsClause)
        && !condition.Facts.HasExists
        && site.Holds(Stable, condition.Facts.IsStable)
        && Clauses(condition, negated: false) is { } clauses
            ? Conditions.Connect(Function.And, clauses.Select(clause => Conditions.Connect(Function.Or, clause.ToSeq())).ToSeq())
            : condition);

    private static bool IsClause(Expression condition) => condition switch
    {
        Call { Function: Function.Or } call => call.Arguments.All(IsClause),
        Call { Function: Function.And } => false,
        Call { Function: Function.Not, Arguments: [Call { Function: Function.And or Function.Or or Function.Not }] } => false,
        _ => true,
    };

    /// <summary>Null if there would be too many.</summary>
    private static List<List<Expression>>? Clauses(Expression condition, bool negated)
    {
        if (condition is not Call { Function: Function.And or Function.Or or Function.Not } call)
        {
            return [[negated ? condition.Negated() : condition]];
        }

        if (call.Function == Function.Not)
        {
            return Clauses(call.Arguments[0], !negated);
        }

        var isConjunction = call.Function == Function.And != negated;
        List<List<Expression>> clauses = isConjunction ? [] : [[]];
        foreach (var operand in call.Arguments)
        {
            if (Clauses(operand, negated) is not { } more || (!isConjunction && clauses.Count * more.Count > MostDistributedClauses))
            {
                return null;
            }

            if (isConjunction)
            {
                clauses.AddRange(more);
            }
            else if (more is [var only])
            {
                clauses.ForEach(clause => clause.AddRange(only));
            }
            else
            {
                clauses = [.. clauses.SelectMany(_ => more, (left, right) => left.Concat(right).ToList())];
            }
        }

        return clauses;
    }
}
