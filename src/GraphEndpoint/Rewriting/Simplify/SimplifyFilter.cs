using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Simplify;

/// <summary>
/// Double negation, constant operands, idempotence and absorption, which keep true, false and error alike. It does not turn
/// <c>a &amp;&amp; !a</c> into false, which is wrong under a negation if <c>a</c> is an error; nor look inside other functions,
/// where an operand's value counts and not just its truth.
/// </summary>
internal sealed class SimplifyFilter : Rule<Operator>
{
    /// <summary>Two copies of RAND() &lt; 0.5 are two draws.</summary>
    private static readonly Guard Stable = new("stable");

    public override Seq<Type> Successors => [typeof(DedupeFilters), typeof(DropImpliedFilter), typeof(DropTrueFilter)];

    protected override Operator? Apply(Operator node, Site site) => node.MapConditions(condition => Simplify(condition, site));

    private static Expression Simplify(Expression condition, Site site) => condition switch
    {
        Call { Function: Function.Not, Arguments: [Call { Function: Function.Not } inner] } => Simplify(inner.Arguments[0], site),
        Call { Function: Function.Not } => condition.MapArguments(operand => Simplify(operand, site)),
        Call { Function: Function.And or Function.Or } call => SimplifyConnective(call, site),
        _ => condition,
    };

    private static Expression SimplifyConnective(Call call, Site site)
    {
        var deciding = call.Function == Function.Or;
        var operands = call.Arguments.SelectMany(operand => Simplify(operand, site).OperandsOf(call.Function)).ToSeq();
        if (operands.Any(operand => operand.ConstantTruth() == deciding))
        {
            return deciding ? Constant.True : Constant.False;
        }

        var dual = deciding ? Function.And : Function.Or;
        var all = operands.Where(IsRepeatable).ToHashSet();
        var seen = new HashSet<Expression>();
        var kept = operands.Keep(operand =>
            operand.ConstantTruth() is null
            && (!IsRepeatable(operand) || seen.Add(operand))
            && !(operand is Call inner && inner.Function == dual && inner.Arguments.Any(all.Contains)));
        return kept.HasSameObjects(call.Arguments) ? call : Conditions.Connect(call.Function, kept);

        bool IsRepeatable(Expression operand) => site.Holds(Stable, operand.Facts.IsStable);
    }
}
