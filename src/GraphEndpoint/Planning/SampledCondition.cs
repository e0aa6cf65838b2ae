using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage.Statistics;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Planning;

/// <summary>A condition on one variable, to be tried on a few of a column's values. It is also the key of the outcome.</summary>
internal sealed record SampledCondition(Expression Condition, KeyColumn Column)
{
    private const int SampleSize = 64;
    private const int MostParts = 32;
    private const int LongestConstant = 200;
    private const int LongestValue = 4096;

    /// <summary>Whether trying it is certain to be quick, and to give the same outcome in every query.</summary>
    public static bool CanTry(Expression condition) => condition.Facts is { IsStable: true, Size: <= MostParts } && IsCheap(condition);

    /// <summary>The share of the column's rows that pass; null if no value could be tried.</summary>
    public double? Try(ITermDecoder decoder)
    {
        var sample = KeySample.Of(Column, SampleSize);
        var evaluate = Compile(Condition, new FunctionContext(baseIri: null));
        var (tried, passed) = (0.0, 0.0);
        try
        {
            for (var index = 0; index < sample.Keys.Length; index++)
            {
                if (ValueOf(new(sample.Keys[index]), decoder) is { IsError: false } value)
                {
                    tried += sample.Weights[index];
                    passed += evaluate(value).EffectiveBooleanValue == true ? sample.Weights[index] : 0;
                }
            }
        }
        catch (QueryException)
        {
            // The query may never meet that value, so it must not fail because of it.
            return null;
        }

        var unseen = Overlap.UnseenMatches / (sample.IsComplete ? Column.Count : SampleSize);
        return tried == 0 ? null : Math.Max(passed / tried, unseen);
    }

    private static Value ValueOf(TermId id, ITermDecoder decoder)
    {
        if (id.IsInline)
        {
            return Value.FromInline(id);
        }

        var key = decoder.Decode(id);
        return key.Bytes.Length <= LongestValue ? Value.Of(key.ToTerm()) : Value.Error;
    }

    private static Func<Value, Value> Compile(Expression expression, FunctionContext context)
    {
        if (expression is Atom)
        {
            var fixedValue = Value.Of((expression as Constant)?.Term);
            return expression is Variable ? value => value : _ => fixedValue;
        }

        var function = FunctionLibrary.Resolve(expression, context);
        var operands = expression.GetArguments().Map(argument => Compile(argument, context));
        var arguments = new Value[operands.Count];
        return value =>
        {
            for (var index = 0; index < arguments.Length; index++)
            {
                arguments[index] = operands[index](value);
            }

            return function(arguments);
        };
    }

    private static bool IsCheap(Expression expression) => expression switch
    {
        Variable => true,
        Constant { Term: Literal literal } => literal.LexicalForm.Length + literal.Datatype.Length <= LongestConstant,
        Constant constant => constant.Term is Iri { Value.Length: <= LongestConstant },
        Call { Function: Function.Replace or Function.Now or Function.Iri or Function.EncodeForUri } => false,
        Call { Function: Function.Regex } regex when !IsSimplePattern(regex.Arguments[1]) => false,
        ExtensionCall call when Geo.IsFunction(call.Function.Value) => false,
        Call or ExtensionCall => expression.GetArguments().All(IsCheap),
        _ => false,
    };

    /// <summary>Without groups and repetition, a regular expression cannot backtrack far.</summary>
    private static bool IsSimplePattern(Expression pattern) =>
        pattern is Constant { Term: Literal literal } && !literal.LexicalForm.AsSpan().ContainsAny("(*+?{");
}
