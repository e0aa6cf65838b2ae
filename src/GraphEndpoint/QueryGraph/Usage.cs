using System.Runtime.CompilerServices;

namespace GraphEndpoint.QueryGraph;

/// <summary>What the rest of a query can observe of an operator's solutions. It is derived from the result downwards.</summary>
/// <param name="Reads">The variables that are read, joined or bound above.</param>
/// <param name="ComparesRows">Whether whole solutions are compared, so that every variable counts.</param>
/// <param name="CountsDuplicates">Whether a solution that comes twice differs from one that comes once.</param>
/// <param name="KeepsOrder">Whether their order may show.</param>
internal readonly record struct Usage(VariableSet Reads, bool ComparesRows, bool CountsDuplicates, bool KeepsOrder)
{
    /// <summary>Every operand asks, which would take quadratic time in a long join.</summary>
    private static readonly ConditionalWeakTable<Join, StrongBox<VariableSet>> SharedByJoin = [];

    public static Usage Of(ResultOperator result) => new(result.Reads, false, result.CountsDuplicates, result is SelectResult);

    /// <summary>Of the pattern of an EXISTS in the operator's expressions. Binding a substituted variable is a test.</summary>
    public static Usage OfExists(Operator node) => Only(SeenByExpressions(node));

    /// <summary>The variables that the operator's own expressions may find bound.</summary>
    public static VariableSet SeenByExpressions(Operator node) =>
        node is GraphPattern ? node.Possible : VariableSet.UnionOf(node.GetInputs(), input => input.Possible);

    public VariableSet Needed(VariableSet variables) => ComparesRows ? variables : variables & Reads;

    /// <summary>Whether all that shows of an operator is whether it has a solution.</summary>
    public bool OnlyTestsExistence(Operator node) => !CountsDuplicates && Needed(node.Possible).IsEmpty;

    /// <summary>The usage of an input, given this usage of its consumer.</summary>
    public Usage OfInput(Operator consumer, int port)
    {
        var usage = consumer switch
        {
            Join join => Reading(SharedIn(join) & join.Inputs[port].Possible),
            BinaryOperator join when port == 0 => Reading(MetBy(join.Right)),
            LeftJoin join => Reading(join.Left.Possible),
            BinaryOperator test => Only(test.Left.Possible),
            Extend extend => Reading([extend.Variable]),
            GraphSelection selection => Reading(selection.Name.Variables),
            Group group => OfGrouped(group),
            Project project => this with { Reads = Needed(project.Variables), ComparesRows = false },
            Distinct => this with { ComparesRows = true, CountsDuplicates = false },
            Slice or OrderBy { Limit: not null } => this with { CountsDuplicates = true, KeepsOrder = true },
            Shared or Service => new([], ComparesRows: true, CountsDuplicates: true, KeepsOrder: true),
            _ => this,
        };

        var expressions = consumer.GetExpressions();
        return usage.Reading(VariableSet.UnionOf(expressions, expression => expression.Variables)) with
        {
            CountsDuplicates = usage.CountsDuplicates || expressions.Any(expression => !expression.Facts.IsStable),
        };
    }

    public Usage Reading(VariableSet variables) => this with { Reads = Reads | variables };

    /// <summary>The variables by which an operand meets the others. One with a SERVICE also reads the endpoint from them.</summary>
    private static VariableSet MetBy(Operator operand) => operand.Facts.IsStable ? operand.Possible : operand.Facts.Mentioned;

    /// <summary>The variables by which two or more operands meet.</summary>
    private static VariableSet SharedIn(Join join) => SharedByJoin.GetValue(join, static join =>
    {
        var seen = new HashSet<Variable>();
        return new(VariableSet.Of(join.Inputs.SelectMany(input => MetBy(input)).Where(variable => !seen.Add(variable))));
    }).Value;

    private static Usage Only(VariableSet reads) => new(reads, ComparesRows: false, CountsDuplicates: false, KeepsOrder: false);

    /// <summary>The standard leaves a group's order open, but people sort a subquery to steer GROUP_CONCAT and SAMPLE.</summary>
    private static Usage OfGrouped(Group group) => new(
        VariableSet.Of(group.Keys),
        ComparesRows: false,
        CountsDuplicates: group.Aggregates.Any(each => each.CountsDuplicates),
        KeepsOrder: group.Aggregates.Any(each => each.DependsOnOrder));
}
