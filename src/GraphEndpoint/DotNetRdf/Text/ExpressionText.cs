using VDS.RDF.Query.Aggregates;
using VDS.RDF.Query.Aggregates.Sparql;
using VDS.RDF.Query.Expressions;
using VDS.RDF.Query.Expressions.Primary;

namespace GraphEndpoint.DotNetRdf.Text;

/// <summary>The SPARQL of dotNetRDF's expressions, with every operator in brackets.</summary>
internal sealed class ExpressionText(PatternText patterns)
{
    public string Of(ISparqlExpression expression) => expression switch
    {
        VariableTerm variable => TermText.Variable(variable.Name),
        ConstantTerm constant => TermText.Of(constant.Node),
        GraphPatternTerm term => patterns.Group(term.Pattern),
        AggregateTerm term => Of(term.Aggregate),
        AllModifier => "*",

        // Some functions without arguments list a null.
        _ => Applied(expression, [.. expression.Arguments.Where(each => each is not null).Select(Of)]),
    };

    public string Of(ISparqlAggregate aggregate)
    {
        var isDistinct = aggregate is BaseAggregate { Distinct: true } || aggregate.Arguments.Any(each => each is DistinctModifier);
        var argument = aggregate is CountAllAggregate or CountAllDistinctAggregate ? "*" : Of(aggregate.Expression);
        var separator = aggregate is GroupConcatAggregate { SeparatorExpression: { } given } ? $"; SEPARATOR={SeparatorOf(given)}" : "";
        return $"{NameOf(aggregate.Functor)}({(isDistinct ? "DISTINCT " : "")}{argument}{separator})";
    }

    private static string SeparatorOf(ISparqlExpression separator) => separator is ConstantTerm constant
        ? Terms.Literal.Quote(constant.Node.AsString())
        : throw TermText.NotOffered($"the separator {separator}");

    private static string Applied(ISparqlExpression expression, string[] arguments) => expression.Type switch
    {
        SparqlExpressionType.UnaryOperator => $"({expression.Functor} {arguments[0]})",
        SparqlExpressionType.BinaryOperator => $"({arguments[0]} {expression.Functor} {arguments[1]})",
        SparqlExpressionType.SetOperator => $"({arguments[0]} {Spaced(expression.Functor)} ({string.Join(", ", arguments[1..])}))",
        SparqlExpressionType.GraphOperator => $"({Spaced(expression.Functor)} {arguments[0]})",
        SparqlExpressionType.Function => $"{NameOf(expression.Functor)}({string.Join(", ", arguments)})",
        _ => throw TermText.NotOffered($"the expression {expression}"),
    };

    private static string Spaced(string keyword) => keyword.StartsWith("NOT", StringComparison.Ordinal) ? $"NOT {keyword[3..]}" : keyword;

    private static string NameOf(string functor) => functor.Contains(':', StringComparison.Ordinal) ? TermText.IriText(functor) : functor;
}
