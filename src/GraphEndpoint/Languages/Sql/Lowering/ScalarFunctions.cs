using GraphEndpoint.Languages.Sql.Grammar;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using static GraphEndpoint.Languages.Sql.Lowering.Calls;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>Arithmetic, CAST and the functions that are no aggregates.</summary>
internal static class ScalarFunctions
{
    private static readonly Dictionary<string, Signature> ByName = new(StringComparer.OrdinalIgnoreCase)
    {
        ["LOWER"] = OfText(Function.LCase, SqlType.Text),
        ["UPPER"] = OfText(Function.UCase, SqlType.Text),
        ["LENGTH"] = OfText(Function.StrLen, SqlType.Integer),
        ["SUBSTR"] = new(2, 3, Substring),
        ["SUBSTRING"] = new(2, 3, Substring),
        ["TRIM"] = new(1, 1, Trim),
        ["COALESCE"] = new(2, int.MaxValue, FirstNotNull),
        ["IFNULL"] = new(2, 2, FirstNotNull),
        ["NULLIF"] = new(2, 2, NullIfEqual),
        ["ABS"] = new(1, 1, values => OfNumber(Function.Abs, values[0])),
        ["ROUND"] = new(1, 2, Round),
        ["LANG"] = new(1, 1, values => new(Apply(Function.Lang, values[0].Shown.Expression), SqlType.Text)),
        ["DATATYPE"] = new(1, 1, values => new(Apply(Function.Datatype, values[0].Shown.Expression), SqlType.Term)),
    };

    private static readonly Dictionary<string, Func<SqlValue, SqlValue>> Types = new(StringComparer.OrdinalIgnoreCase)
    {
        ["INTEGER"] = Conversions.ToInteger,
        ["INT"] = Conversions.ToInteger,
        ["BIGINT"] = Conversions.ToInteger,
        ["REAL"] = Conversions.ToReal,
        ["FLOAT"] = Conversions.ToReal,
        ["DOUBLE"] = Conversions.ToReal,
        ["NUMERIC"] = Conversions.ToNumber,
        ["DECIMAL"] = Conversions.ToNumber,
        ["TEXT"] = Conversions.ToText,
        ["VARCHAR"] = Conversions.ToText,
        ["CHAR"] = Conversions.ToText,
    };

    public static SqlValue Lower(CallSyntax call, Func<ExpressionSyntax, SqlValue> lower, SqlContext context)
    {
        var signature = ByName.GetValueOrDefault(call.Function.Text)
            ?? throw context.Unknown("function", call.Function, ByName.Keys.Concat(Grouping.FunctionNames));
        context.CheckArguments(call, signature.Least, signature.Most);
        return call.Distinct
            ? throw context.ErrorAt(call.Offset, $"{call.Function.Text} is no aggregate, so it takes no DISTINCT")
            : signature.Lower([.. call.Arguments.Select(lower)], context.Comparing);
    }

    public static SqlValue CastTo(NameSyntax type, SqlValue value, SqlContext context)
    {
        var convert = Types.GetValueOrDefault(type.Text) ?? throw context.Unknown("type", type, Types.Keys);
        return convert(value) with { HasAffinity = true };
    }

    public static SqlValue OfNumber(Function function, SqlValue operand)
    {
        var number = operand.ToNumber();
        return number.Converted(Apply(function, number.Expression), number.Type);
    }

    public static SqlValue Negate(SqlValue operand) =>
        operand is { Type: SqlType.Integer or SqlType.Number, Expression: Constant { Term: Literal number } }
        && number.LexicalForm[0] != '-'
            ? SqlValue.Of(number.LexicalForm == "0" ? number : new Literal("-" + number.LexicalForm, number.Datatype))
            : OfNumber(Function.UnaryMinus, operand);

    public static SqlValue Calculate(Function function, SqlValue left, SqlValue right)
    {
        (left, right) = (left.ToNumber(), right.ToNumber());
        var type = left.Type == SqlType.Integer && right.Type == SqlType.Integer ? SqlType.Integer : SqlType.Number;
        return new(Apply(function, left.Expression, right.Expression), type) { IsNullable = left.IsNullable || right.IsNullable };
    }

    /// <summary>The quotient of integers is cut to an integer, and a division by zero is NULL.</summary>
    public static SqlValue Divide(SqlValue left, SqlValue right)
    {
        var (quotient, type) = Calculate(Function.Divide, left, right);
        if (type == SqlType.Integer)
        {
            return new(Cast(Xsd.Integer, quotient), type);
        }

        var operands = quotient.GetArguments();
        var sumType = Apply(Function.Datatype, new Call(Function.Add, operands));
        var byType = If(Apply(Function.Equal, sumType, new Constant(new Iri(Xsd.Integer))), Cast(Xsd.Integer, quotient), quotient);
        return new(If(Apply(Function.Equal, operands[1], Integer(0)), Null, byType), type);
    }

    public static SqlValue Remainder(SqlValue left, SqlValue right)
    {
        (left, right) = (left.ToInteger(), right.ToInteger());
        return Calculate(Function.Subtract, left, Calculate(Function.Multiply, Divide(left, right), right));
    }

    private static Signature OfText(Function function, SqlType type) =>
        new(1, 1, values => new(Apply(function, values[0].ToText().Expression), type));

    private static SqlValue Trim(SqlValue[] values) =>
        new(Apply(Function.Replace, values[0].ToText().Expression, Text("^ +| +$"), Text("")), SqlType.Text);

    private static SqlValue FirstNotNull(SqlValue[] values) =>
        Conversions.Combine(values, Coalesce) with { IsNullable = Array.TrueForAll(values, value => value.IsNullable) };

    private static SqlValue NullIfEqual(SqlValue[] values, Comparing comparing)
    {
        var equal = comparing.Equal(values[0] with { HasAffinity = false }, values[1] with { HasAffinity = false });
        return Conversions.Combine([values[0]], first => If(Coalesce(equal, Constant.False), Null, first[0]));
    }

    /// <summary>A negative start counts from the end, and a negative length takes what comes before the start.</summary>
    private static SqlValue Substring(SqlValue[] values)
    {
        var text = values[0].ToText().Expression;
        var given = values[1].ToInteger().Expression;
        var start = If(IsNegative(given), Apply(Function.Add, Apply(Function.Add, Apply(Function.StrLen, text), Integer(1)), given), given);
        if (values.Length == 2)
        {
            return new(Apply(Function.SubStr, text, start), SqlType.Text);
        }

        var length = values[2].ToInteger().Expression;
        var first = If(IsNegative(length), Apply(Function.Add, start, length), start);
        return new(Apply(Function.SubStr, text, first, Apply(Function.Abs, length)), SqlType.Text);
    }

    /// <summary>Halves go away from zero.</summary>
    private static SqlValue Round(SqlValue[] values)
    {
        var number = values[0].ToReal().Expression;
        var digits = values.Length > 1 ? values[1].ToInteger().Expression : Integer(0);
        var scale = Cast(Xsd.Integer, Apply(Function.Concat, Text("1"), Apply(Function.SubStr, Text(new('0', 18)), Integer(1), digits)));
        var size = Apply(Function.Divide, Apply(Function.Round, Apply(Function.Multiply, Apply(Function.Abs, number), scale)), scale);
        return new(If(IsNegative(number), Apply(Function.UnaryMinus, size), size), SqlType.Number);
    }

    private static Call IsNegative(Expression number) => Apply(Function.Less, number, Integer(0));

    private sealed record Signature(int Least, int Most, Func<SqlValue[], Comparing, SqlValue> Lower)
    {
        public Signature(int least, int most, Func<SqlValue[], SqlValue> lower)
            : this(least, most, (values, _) => lower(values))
        {
        }
    }
}
