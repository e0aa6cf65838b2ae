using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Normalize;

/// <summary>A conjunction is true exactly if each operand is, so its operands can travel separately.</summary>
internal sealed class SplitConjunction : Rule<Operator>
{
    protected override Operator? Apply(Operator node, Site site)
    {
        var conditions = node.GetConditions();
        return conditions.FindIndex(IsConjunction) < 0
            ? null
            : node.WithConditions(conditions.SelectMany(each => IsConjunction(each) ? each.GetArguments() : [each]).ToSeq());
    }

    private static bool IsConjunction(Expression condition) => condition is Call { Function: Function.And };
}
