using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using static GraphEndpoint.Languages.Sql.Lowering.Calls;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>Converts between SQL's types. As in SQLite, text counts as the number that it starts with, or else as 0.</summary>
internal static class Conversions
{
    private const string IntegerForm = "[+-]?[0-9]+";
    private const string NumberForm = @"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?";

    /// <summary>A blank node has no text.</summary>
    public static SqlValue ToText(this SqlValue value) => value.Type switch
    {
        SqlType.Text or SqlType.Null => value,
        SqlType.Integer when value.Expression is Constant { Term: Literal digits } => SqlValue.Of(new Literal(digits.LexicalForm)),
        SqlType.Term => new(Apply(Function.Str, value.Expression), SqlType.Text),
        _ => value.Converted(Apply(Function.Str, value.Shown.Expression), SqlType.Text),
    };

    public static SqlValue ToNumber(this SqlValue value) => value.Type switch
    {
        SqlType.Text => value.Converted(NumberIn(value.Expression), SqlType.Number),
        SqlType.Term => new(Coalesce(Apply(Function.UnaryPlus, value.Expression), NumberIn(value.ToText().Expression)), SqlType.Number),
        _ => value.Shown,
    };

    public static SqlValue ToInteger(this SqlValue value)
    {
        var whole = Cast(Xsd.Integer, value.Expression);
        return value.Type switch
        {
            SqlType.Text or SqlType.Term =>
                new(Coalesce(whole, Leading(value.ToText().Expression, IntegerForm, Xsd.Integer)), SqlType.Integer),
            SqlType.Number => new(whole, SqlType.Integer),
            _ => value.Shown,
        };
    }

    /// <summary>A decimal, so that it is printed without an exponent.</summary>
    public static SqlValue ToReal(this SqlValue value) => new(Cast(Xsd.Decimal, value.ToNumber().Expression), SqlType.Number);

    public static Expression ToCondition(this SqlValue value) => value.Type switch
    {
        SqlType.Truth or SqlType.Null => value.Expression,
        SqlType.Term => Coalesce(Cast(Xsd.Boolean, value.Expression), value.ToNumber().Expression),
        _ => Apply(Function.NotEqual, value.ToNumber().Expression, Integer(0)),
    };

    /// <summary>The number that all of a text spells, or else NULL.</summary>
    public static Expression WholeNumber(Expression text) => Coalesce(Cast(Xsd.Integer, text), Cast(Xsd.Decimal, Cast(Xsd.Double, text)));

    /// <summary>Brings the alternatives for one value into one type, and makes that value of an expression over them.</summary>
    public static SqlValue Combine(IReadOnlyList<SqlValue> alternatives, Func<Seq<Expression>, Expression> choose)
    {
        var known = alternatives.Where(value => value.Type != SqlType.Null).ToList();
        var isNumberOrText = known.TrueForAll(value => value.Type != SqlType.Term || value.IsNumberOrText);
        if (known.DistinctBy(value => (value.Type, value.Space)).Count() <= 1)
        {
            var first = known.FirstOrDefault(SqlValue.NullValue);
            var chosen = choose(alternatives.Select(value => value.Expression).ToSeq());
            return new(chosen, first.Type) { Space = first.Space, IsNumberOrText = isNumberOrText && first.Type == SqlType.Term };
        }

        var type = known.TrueForAll(value => value.IsNumeric) ? known.Max(value => value.Shown.Type) : SqlType.Term;
        var shown = choose(alternatives.Select(value => value.Shown.Expression).ToSeq());
        return new(shown, type) { IsNumberOrText = isNumberOrText && type == SqlType.Term };
    }

    private static Call NumberIn(Expression text) => Coalesce(
        Cast(Xsd.Integer, text),
        Cast(Xsd.Decimal, text),
        If(StartsWith(text, NumberForm), WholeNumber(StartOf(text, NumberForm)), Integer(0)));

    private static Call Leading(Expression text, string form, string datatype) =>
        If(StartsWith(text, form), Cast(datatype, StartOf(text, form)), Integer(0));

    private static Call StartsWith(Expression text, string form) => Apply(Function.Regex, text, Text($@"^\s*{form}"));

    private static Call StartOf(Expression text, string form) =>
        Apply(Function.Replace, text, Text($@"^\s*({form}).*"), Text("$1"), Text("s"));
}
