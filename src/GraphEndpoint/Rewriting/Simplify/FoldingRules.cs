using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Rewriting.Simplify;

/// <summary>Computes calls on constants once, with the functions that would compute them for each row. An error stays a call.</summary>
internal sealed class FoldConstants : Rule<Operator>
{
    /// <summary>Nested calls can build a huge string from a short query, even where no row would ever need it.</summary>
    private const int LongestText = 4096;

    /// <summary>A window has to be a constant for the spatial index to serve it, and the buffer of a border is long.</summary>
    private const int LongestGeometry = 1 << 20;

    private static readonly Guard Stable = new("stable");

    /// <summary>NOW() is the moment that the query runs, not the one at which it was rewritten.</summary>
    private static readonly Guard Timeless = new("timeless");

    protected override Operator? Apply(Operator node, Site site)
    {
        var expressions = node.GetExpressions();
        return !expressions.IsEmpty && expressions.Map(each => Fold(each, site)) is var folded && !folded.HasSameObjects(expressions)
            ? node.WithExpressions(folded)
            : null;
    }

    private static Expression Fold(Expression expression, Site site)
    {
        if (expression is not (Call or ExtensionCall))
        {
            return expression;
        }

        expression = expression.MapArguments(argument => Fold(argument, site));
        if (expression is Call { Function: Function.If, Arguments: [var test, var first, var second] } && test.ConstantTruth() is { } truth)
        {
            return truth ? first : second;
        }

        return expression.GetArguments().FindIndex(argument => argument is not Constant) < 0
            && site.Holds(Stable, expression.Facts.IsStable)
            && site.Holds(Timeless, expression is not Call { Function: Function.Now })
            && Evaluate(expression, site.BaseIri) is { } term
            && (term is not Literal literal || literal.LexicalForm.Length <= LongestResultOf(expression))
                ? new Constant(term)
                : expression;
    }

    private static int LongestResultOf(Expression call) =>
        call is ExtensionCall { Function.Value: var iri } && Geo.IsFunction(iri) ? LongestGeometry : LongestText;

    private static Term? Evaluate(Expression call, string? baseIri)
    {
        try
        {
            var arguments = call.GetArguments().Map(argument => Value.Of(((Constant)argument).Term));
            return FunctionLibrary.Resolve(call, new FunctionContext(baseIri))(arguments.Span).ToTerm();
        }
        catch (QueryException)
        {
            // Whether the query fails is for the run to find out.
            return null;
        }
    }
}

/// <summary>Settles BOUND in a condition where the operator always or never binds the variable.</summary>
internal sealed class FoldBound : Rule<Operator>
{
    private static readonly Guard AlwaysBound = new("always-bound");

    /// <summary>Inside EXISTS, a variable that the pattern never binds may still have a value.</summary>
    private static readonly Guard NotSubstituted = new("not-substituted");

    protected override Operator? Apply(Operator node, Site site)
    {
        return node.MapConditions(Fold);

        Expression Fold(Expression expression)
        {
            if (expression is not Call { Function: Function.Bound, Arguments: [Variable variable] })
            {
                return expression.MapArguments(Fold);
            }

            var tested = node.GetTested();
            if (tested.Possible.Contains(variable))
            {
                return site.Holds(AlwaysBound, tested.Certain.Contains(variable)) ? Constant.True : expression;
            }

            return site.Holds(NotSubstituted, !site.Substituted.Contains(variable)) ? Constant.False : expression;
        }
    }
}
