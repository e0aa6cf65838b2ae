using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>Short ways to write expressions. SQL's NULL is an error or an unbound variable, which follow the same logic.</summary>
internal static class Calls
{
    /// <summary>An expression that is always an error.</summary>
    public static Expression Null { get; } = new Call(Function.Coalesce, []);

    public static Call Apply(Function function, params Seq<Expression> arguments) => new(function, arguments);

    public static Call If(Expression test, Expression then, Expression otherwise) => Apply(Function.If, test, then, otherwise);

    public static Call Coalesce(params Seq<Expression> choices) => new(Function.Coalesce, choices);

    public static Expression Not(Expression operand) =>
        operand is Call { Function: Function.Not, Arguments: [Call inner] } ? inner : Apply(Function.Not, operand);

    public static Expression AnyOf(Seq<Expression> tests) => tests switch
    {
        [] => Constant.False,
        [var only] => only,
        _ => new Call(Function.Or, tests),
    };

    public static ExtensionCall Cast(string datatype, Expression operand) => new(new Iri(datatype), [operand]);

    public static Constant Integer(long value) => new(Literal.Of(value));

    public static Constant Text(string value) => new(new Literal(value));
}
