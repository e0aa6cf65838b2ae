using System.Globalization;
using GraphEndpoint.Languages.Sql.Catalog;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using static GraphEndpoint.Languages.Sql.Lowering.Calls;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>SQL's comparisons between values of all types.</summary>
internal sealed class Comparing(DataCatalog catalog)
{
    /// <summary>Two expressions that are the same term exactly if the values are equal, if there are such.</summary>
    public (Expression Left, Expression Right)? IdentityOf(SqlValue left, SqlValue right) => (left.Type, right.Type) switch
    {
        _ when left.IsNumberOrText || right.IsNumberOrText => null,
        (SqlType.Text, SqlType.Text) or (SqlType.Term or SqlType.Vertex, SqlType.Term) or (SqlType.Term, SqlType.Vertex) =>
            (left.Expression, right.Expression),
        (SqlType.Vertex, SqlType.Vertex) when left.Space == right.Space => (left.Expression, right.Expression),
        _ when TermFor(left, right) is { } term => (left.Expression, new Constant(term)),
        _ when TermFor(right, left) is { } term => (right.Expression, new Constant(term)),
        _ => null,
    };

    /// <summary>Like <see cref="IdentityOf"/>, but it may convert both sides, and a key is NULL if it can equal nothing.</summary>
    public (Expression Left, Expression Right)? KeysOf(SqlValue left, SqlValue right) =>
        IdentityOf(left, right) ?? (left.Shown.Type, right.Shown.Type) switch
        {
            _ when left.IsNumberOrText || right.IsNumberOrText => null,
            (SqlType.Integer, SqlType.Integer) => (left.Shown.Expression, right.Shown.Expression),
            (SqlType.Term, SqlType.Text) or (SqlType.Text, SqlType.Term) => (left.ToText().Expression, right.ToText().Expression),
            _ => null,
        };

    public Expression Equal(SqlValue left, SqlValue right)
    {
        if (IdentityOf(left, right) is var (first, second))
        {
            // Typed literals can be equal in value without being the same term, but a join would not match them.
            var mayBeTyped = MayBeTyped(first, left.Type == SqlType.Term || right.Type == SqlType.Term)
                && MayBeTyped(second, left.Type == SqlType.Term || right.Type == SqlType.Term);
            return Apply(mayBeTyped ? Function.SameTerm : Function.Equal, first, second);
        }

        return (left.Type, right.Type) switch
        {
            _ when left.IsNumberOrText => ForEitherType(left, value => Equal(value, right)),
            _ when right.IsNumberOrText => ForEitherType(right, value => Equal(left, value)),
            (SqlType.Term, SqlType.Text) => HasText(left, right),
            (SqlType.Text, SqlType.Term) => HasText(right, left),
            _ => Compare(Function.Equal, left, right),
        };
    }

    public Expression NotEqual(SqlValue left, SqlValue right) => Equal(left, right) switch
    {
        Call { Function: Function.Equal } call => call with { Function = Function.NotEqual },
        var other => Not(other),
    };

    public Expression In(SqlValue sought, IEnumerable<SqlValue> list)
    {
        var tests = list.Select(item => Equal(sought, item with { HasAffinity = false })).ToSeq();
        return tests is [Call { Arguments: [var common, _] }, _, ..]
            && tests.All(test => test is Call { Function: Function.Equal } call && call.Arguments[0] == common)
            ? new Call(Function.In, [common, .. tests.Select(test => test.GetArguments()[1])])
            : AnyOf(tests);
    }

    public static Expression Compare(Function test, SqlValue left, SqlValue right) => (left.Type, right.Type) switch
    {
        (SqlType.Null, _) or (_, SqlType.Null) => Null,
        _ when left.IsNumberOrText => ForEitherType(left, value => Compare(test, value, right)),
        _ when right.IsNumberOrText => ForEitherType(right, value => Compare(test, left, value)),
        (SqlType.Term, SqlType.Term) => Coalesce(Plainly(test, left, right), Plainly(test, left.ToText(), right.ToText())),
        (SqlType.Term, SqlType.Text) or (SqlType.Text, SqlType.Term) => Plainly(test, left.ToText(), right.ToText()),
        (SqlType.Term, SqlType.Truth) or (SqlType.Truth, SqlType.Term) => Plainly(test, left, right),
        (SqlType.Text, _) when right.IsNumeric => NumberWithText(Mirrored(test), right.Shown, left),
        (_, SqlType.Text) when left.IsNumeric => NumberWithText(test, left.Shown, right),
        _ => Plainly(test, left.Shown, right.Shown),
    };

    private static Call ForEitherType(SqlValue value, Func<SqlValue, Expression> test) => If(
        Apply(Function.IsNumeric, value.Expression),
        test(value.Converted(value.Expression, SqlType.Number)),
        test(value.Converted(value.Expression, SqlType.Text)));

    private static bool MayBeTyped(Expression side, bool hasTerm) =>
        side is Constant constant ? !Kinds.Of(constant.Term).EqualOnlyThemselves() : hasTerm;

    private static Call Plainly(Function test, SqlValue left, SqlValue right) => Apply(test, left.Expression, right.Expression);

    /// <summary>SQLite's affinities: an attribute lends its type to the other side. Failing that, numbers come before text.</summary>
    private static Call NumberWithText(Function test, SqlValue number, SqlValue text)
    {
        if (text.HasAffinity && !number.HasAffinity)
        {
            return Plainly(test, number.ToText(), text);
        }

        var holds = new Constant(Literal.Of(test is Function.Less or Function.LessOrEqual));
        var byType = If(Apply(Function.And, number.IsNotNull, text.IsNotNull), holds, Null);
        return number.HasAffinity ? Coalesce(Apply(test, number.Expression, Conversions.WholeNumber(text.Expression)), byType) : byType;
    }

    private static Function Mirrored(Function test) => test switch
    {
        Function.Less => Function.Greater,
        Function.LessOrEqual => Function.GreaterOrEqual,
        Function.Greater => Function.Less,
        Function.GreaterOrEqual => Function.LessOrEqual,
        _ => test,
    };

    /// <summary>The one term that a value must be to equal a constant of another type.</summary>
    private Term? TermFor(SqlValue value, SqlValue other) => (value, other.Type, other.Expression) switch
    {
        ({ Space.Prefix: { } prefix }, SqlType.Integer or SqlType.Text, Constant { Term: Literal digits })
            when (value.HasAffinity || other.Type == SqlType.Integer) && NumberOfVertex(digits) is { } number =>
                VertexIri.Of(prefix, number),
        ({ Type: SqlType.Text, HasAffinity: true }, SqlType.Integer, Constant { Term: Literal digits }) when !other.HasAffinity =>
            new Literal(digits.LexicalForm),
        ({ Type: SqlType.Term, IsAttribute: true }, SqlType.Text, Constant { Term: Literal text }) =>
            catalog.TermsWith(text.LexicalForm) switch { [] => text, [var only] => only, _ => null },
        _ => null,
    };

    private static long? NumberOfVertex(Literal digits) =>
        digits.LexicalForm is { Length: > 0 and <= VertexIri.Digits } text && text.All(char.IsAsciiDigit)
            ? long.Parse(text, CultureInfo.InvariantCulture)
            : null;

    /// <summary>A constant becomes the stored terms that have its text, which can be looked up.</summary>
    private Expression HasText(SqlValue term, SqlValue text) => term.IsAttribute && text.Expression is Constant { Term: Literal wanted }
        ? AnyOf(catalog.TermsWith(wanted.LexicalForm)
            .Map<Expression>(each => Apply(Function.SameTerm, term.Expression, new Constant(each))))
        : Apply(Function.And, Not(Apply(Function.IsBlank, term.Expression)), Plainly(Function.Equal, term.ToText(), text));
}
