using System.Runtime.CompilerServices;

namespace GraphEndpoint.QueryGraph;

/// <summary>Walks and rebuilds expressions. None of this enters the pattern of an EXISTS.</summary>
internal static class ExpressionTree
{
    public static Seq<Expression> GetArguments(this Expression expression) => expression switch
    {
        Call call => call.Arguments,
        ExtensionCall call => call.Arguments,
        _ => [],
    };

    /// <summary>Maps the arguments, and returns the same object if none changed.</summary>
    public static Expression MapArguments(this Expression expression, Converter<Expression, Expression> map)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var arguments = expression.GetArguments();
        var mapped = arguments.Map(map);
        if (mapped.HasSameObjects(arguments))
        {
            return expression;
        }

        return expression is Call call ? call with { Arguments = mapped } : (ExtensionCall)expression with { Arguments = mapped };
    }

    /// <summary>Replaces each EXISTS, from left to right.</summary>
    public static Expression MapExists(this Expression expression, Func<Exists, Expression> map) => expression switch
    {
        Exists exists => map(exists),
        { Facts.HasExists: true } => expression.MapArguments(argument => argument.MapExists(map)),
        _ => expression,
    };

    /// <summary>The expression and all that it contains, from left to right.</summary>
    public static IEnumerable<Expression> SelfAndDescendants(this Expression expression)
    {
        var pending = new Stack<Expression>([expression]);
        while (pending.TryPop(out var next))
        {
            yield return next;
            var arguments = next.GetArguments();
            for (var index = arguments.Count - 1; index >= 0; index--)
            {
                pending.Push(arguments[index]);
            }
        }
    }

    /// <summary>Each EXISTS in an operator's own expressions.</summary>
    public static IEnumerable<Exists> GetExists(this Operator node) => node.GetExpressions()
        .Keep(expression => expression.Facts.HasExists)
        .SelectMany(SelfAndDescendants)
        .OfType<Exists>();

    /// <summary>Gives one EXISTS of an operator another pattern.</summary>
    public static Operator ReplaceExists(this Operator node, Exists old, Operator pattern) => node.WithExpressions(
        node.GetExpressions().Map(expression => expression.MapExists(each => ReferenceEquals(each, old) ? new Exists(pattern) : each)));

    public static bool HasSameObjects<T>(this Seq<T> left, Seq<T> right)
        where T : class => left.Span.SequenceEqual(right.Span, ReferenceEqualityComparer.Instance);
}
