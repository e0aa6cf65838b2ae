using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.QueryGraph;

/// <summary>What is known of an expression without evaluating it.</summary>
/// <param name="Variables">Every variable mentioned, also inside EXISTS.</param>
/// <param name="IsStable">Whether evaluating it again on the same solution gives the same value.</param>
/// <param name="HasExists">Whether it reads the active graph.</param>
/// <param name="Size">The number of expressions and operators in it.</param>
internal sealed record ExpressionFacts(VariableSet Variables, bool IsStable, bool HasExists, int Size)
{
    private static readonly ExpressionFacts OfConstant = new([], IsStable: true, HasExists: false, Size: 1);

    public static ExpressionFacts Derive(Expression expression)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return expression switch
        {
            Variable variable => OfConstant with { Variables = [variable] },
            Call call => OfCall(call.Arguments, IsPure(call.Function)),
            ExtensionCall call => OfCall(call.Arguments, IsPure(call.Function)),
            Exists { Pattern.Facts: var pattern } => new(pattern.Mentioned, pattern.IsStable, HasExists: true, pattern.Size + 1),
            _ => OfConstant,
        };
    }

    private static bool IsPure(Function function) => function is not (Function.Rand or Function.Uuid or Function.StrUuid or Function.BNode);

    /// <summary>Of the functions named by IRIs, only the casts and those on geometries and periods are known to be pure.</summary>
    private static bool IsPure(Iri function) => function.Value.StartsWith(Xsd.Namespace, StringComparison.Ordinal)
        || Geo.IsFunction(function.Value)
        || PeriodSignatures.Named(function) is not null;

    private static ExpressionFacts OfCall(Seq<Expression> arguments, bool isStable)
    {
        var hasExists = false;
        var size = 1;
        foreach (var argument in arguments)
        {
            isStable &= argument.Facts.IsStable;
            hasExists |= argument.Facts.HasExists;
            size += argument.Facts.Size;
        }

        return new(VariableSet.UnionOf(arguments, argument => argument.Variables), isStable, hasExists, size);
    }
}
