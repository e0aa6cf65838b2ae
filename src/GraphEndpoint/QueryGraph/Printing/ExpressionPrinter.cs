using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.QueryGraph.Printing;

/// <summary>Writes expressions in SPARQL syntax.</summary>
/// <param name="notation">Names the atoms.</param>
/// <param name="printPattern">What follows the word EXISTS: the pattern itself, or a pointer to where it is shown.</param>
internal sealed class ExpressionPrinter(Notation notation, Func<Operator, string> printPattern)
{
    public string Print(Expression expression)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return expression switch
        {
            Atom atom => notation.Of(atom),
            Exists exists => $"EXISTS {printPattern(exists.Pattern)}",
            ExtensionCall call => $"{notation.Of(call.Function)}({List(call.Arguments)})",
            Call { Function: Function.VertexNumber } call => $"{notation.Of(new Iri(Ge.Number))}({List(call.Arguments)})",
            Call { Function: Function.PeriodSearch } call => $"(true || {notation.Of(PeriodSearch.Name)}({List(call.Arguments)}))",
            Call { Function: Function.Not, Arguments: [Exists exists] } => $"NOT {Print(exists)}",
            Call { Function: Function.In } call => $"{Operand(call.Arguments[0])} IN ({List(call.Arguments.Skip(1))})",
            Call call when Prefix(call.Function) is { } sign => sign + SignedOperand(call.Arguments[0]),
            Call { Arguments: [Call first, var second] } call when Continues(call.Function, first.Function) =>
                $"{Print(first)} {Infix(call.Function)} {Operand(second)}",
            Call call when Infix(call.Function) is { } sign => string.Join($" {sign} ", call.Arguments.Select(Operand)),
            Call call => $"{NameOf(call.Function)}({List(call.Arguments)})",
            _ => throw new ArgumentException($"Unknown expression: {expression}", nameof(expression)),
        };
    }

    public string Print(SortKey key) => $"{(key.Descending ? "DESC" : "ASC")}({Print(key.Expression)})";

    public string Print(Aggregate aggregate)
    {
        var distinct = aggregate.Distinct ? "DISTINCT " : "";
        return aggregate.Function switch
        {
            AggregateFunction.CountRows => $"COUNT({distinct}*)",
            AggregateFunction.GroupConcat =>
                $"GROUP_CONCAT({distinct}{List(aggregate.Arguments)}; SEPARATOR={Literal.Quote(aggregate.Separator)})",
            AggregateFunction.ConcaveHull when aggregate.Convexity != SpatialAggregates.DefaultConvexity =>
                FormattableString.Invariant($"{SpatialName()}({distinct}{List(aggregate.Arguments)}, {aggregate.Convexity})"),
            AggregateFunction.CoalescePeriods => $"{notation.Of(new Iri(PeriodSignatures.Coalesce))}({List(aggregate.Arguments)})",
            _ when aggregate.IsSpatial => $"{SpatialName()}({distinct}{List(aggregate.Arguments)})",
            _ => $"{aggregate.Function.ToString().ToUpperInvariant()}({distinct}{List(aggregate.Arguments)})",
        };

        string SpatialName() => notation.Of(SpatialAggregates.NameOf(aggregate.Function));
    }

    private static string NameOf(Function function) =>
        function == Function.EncodeForUri ? "ENCODE_FOR_URI" : function.ToString().ToUpperInvariant();

    /// <summary>A chain of sums or products needs no brackets, of which only so many may be nested.</summary>
    private static bool Continues(Function outer, Function inner) => (outer, inner)
        is (Function.Add or Function.Subtract, Function.Add or Function.Subtract)
        or (Function.Multiply or Function.Divide, Function.Multiply or Function.Divide);

    private static string? Prefix(Function function) => function switch
    {
        Function.Not => "!",
        Function.UnaryPlus => "+",
        Function.UnaryMinus => "-",
        _ => null,
    };

    private static string? Infix(Function function) => function switch
    {
        Function.Or => "||",
        Function.And => "&&",
        Function.Equal => "=",
        Function.NotEqual => "!=",
        Function.Less => "<",
        Function.LessOrEqual => "<=",
        Function.Greater => ">",
        Function.GreaterOrEqual => ">=",
        Function.Add => "+",
        Function.Subtract => "-",
        Function.Multiply => "*",
        Function.Divide => "/",
        Function.In => "IN",
        _ => null,
    };

    private string List(IEnumerable<Expression> expressions) => string.Join(", ", expressions.Select(Print));

    private string Operand(Expression operand) =>
        operand is Call call && Infix(call.Function) is not null ? $"({Print(operand)})" : Print(operand);

    /// <summary>Signs cannot be stacked, and one before a number would become part of the literal.</summary>
    private string SignedOperand(Expression operand) =>
        operand is Constant || (operand is Call call && Prefix(call.Function) is not null) ? $"({Print(operand)})" : Operand(operand);
}
