namespace GraphEndpoint.Functions;

/// <summary>The forms of section 17.4.1 that can have a value although an argument is an error.</summary>
internal static class FunctionalForms
{
    /// <summary>|| is decided by a true operand and &amp;&amp; by a false one, whatever the others are.</summary>
    public static Value Connect(ReadOnlySpan<Value> operands, bool decisive)
    {
        var hasError = false;
        foreach (ref readonly var operand in operands)
        {
            var truth = operand.EffectiveBooleanValue;
            if (truth == decisive)
            {
                return Value.Of(decisive);
            }

            hasError |= truth is null;
        }

        return hasError ? Value.Error : Value.Of(!decisive);
    }

    public static Value In(ReadOnlySpan<Value> arguments)
    {
        bool? isFound = false;
        for (var index = 1; index < arguments.Length && isFound != true; index++)
        {
            isFound |= Comparisons.AreEqual(arguments[0], arguments[index]);
        }

        return Value.Of(isFound);
    }

    public static Value If(ReadOnlySpan<Value> arguments) => arguments[0].EffectiveBooleanValue switch
    {
        true => arguments[1],
        false => arguments[2],
        null => Value.Error,
    };

    public static Value Coalesce(ReadOnlySpan<Value> arguments)
    {
        foreach (ref readonly var argument in arguments)
        {
            if (!argument.IsError)
            {
                return argument;
            }
        }

        return Value.Error;
    }
}
