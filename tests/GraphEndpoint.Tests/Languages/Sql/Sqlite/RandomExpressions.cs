using GraphEndpoint.Verification.Fuzzing;

namespace GraphEndpoint.Tests.Languages.Sql.Sqlite;

/// <summary>Values and conditions over some columns.</summary>
/// <param name="dice">The choices.</param>
/// <param name="scope">What may be read.</param>
/// <param name="subquery">Makes a query with one column of a kind, where subqueries are wanted.</param>
internal sealed class RandomExpressions(Dice dice, IReadOnlyList<Column> scope, Func<Kind, string>? subquery = null)
{
    private static readonly string[] Equalities = ["=", "=", "==", "<>", "!="];
    private static readonly string[] Comparisons = [.. Equalities, "<", "<=", ">", ">="];
    private static readonly string[] PatternParts = ["%", "%", "%", "_", "a", "a", "b", "A", ".", "(", "\\", "'", "😀"];

    /// <summary>Mostly a bare column, since that is what rules and joins look for.</summary>
    public Column Value(int depth = 1)
    {
        var column = dice.Pick(scope);
        return depth > 0 && dice.Percent(25) ? new(Computed(column.Kind, depth - 1), column.Kind) : column;
    }

    public string Value(Kind kind, int depth = 1)
    {
        if (depth > 0 && dice.Percent(20))
        {
            return Computed(kind, depth - 1);
        }

        var columns = scope.Where(column => column.Kind == kind || (kind == Kind.Mixed && column.Kind != Kind.Number)).ToList();
        return columns is [] || dice.Percent(15) ? Constant(kind) : dice.Pick(columns).Name;
    }

    public string Condition(int depth = 2) => (depth > 0 ? dice.Below(14) : -1) switch
    {
        0 or 1 => $"({Condition(depth - 1)} OR {Condition(depth - 1)})",
        2 => $"({Condition(depth - 1)} AND {Condition(depth - 1)})",
        3 => $"({Condition(depth - 1)} OR {Condition(depth - 1)} AND {Condition(depth - 1)})",
        4 or 5 => $"NOT {Condition(depth - 1)}",
        6 when dice.Percent(30) => $"(({Condition(depth - 1)}) IS {Not()}NULL)",
        7 or 8 when subquery is not null => Subquery(subquery),
        9 when dice.Percent(50) => Unusual(),
        _ => Test(Math.Min(depth, 1)),
    };

    public Column Aggregate()
    {
        var value = Value();
        var distinct = dice.Percent(25) ? "DISTINCT " : "";
        return dice.Below(7) switch
        {
            0 or 1 => new($"COUNT({distinct}{value.Name})", Kind.Number),
            2 => new($"SUM({distinct}{Value(Kind.Number)})", Kind.Number),
            3 or 4 => new($"{dice.Pick("MIN", "MAX")}({distinct}{value.Name})", value.Kind),
            5 when dice.Percent(40) => new($"LENGTH(GROUP_CONCAT({distinct}{Value(Kind.Text)}))", Kind.Number),
            _ => new("COUNT(*)", Kind.Number),
        };
    }

    private string Test(int depth)
    {
        var (value, kind) = Value(depth);
        string Operand() => dice.Percent(60) ? Constant(kind) : Value(kind, depth);
        var sign = dice.Pick(kind == Kind.Mixed ? Equalities : Comparisons);
        return dice.Below(12) switch
        {
            0 or 1 => $"{value} IS {Not()}NULL",
            2 or 3 => $"{value} {Not()}IN ({string.Join(", ", dice.Several(dice.Percent(5) ? 0 : 1, 4, Operand))})",
            4 or 5 when kind == Kind.Text => $"{value} {Not()}LIKE {Pattern()}",
            6 when kind != Kind.Mixed => $"{value} {Not()}BETWEEN {Operand()} AND {Operand()}",
            7 => $"{Operand()} {sign} {value}",
            8 => $"{value} {dice.Pick(Equalities)} {Value(OtherThan(kind), depth)}",
            _ => $"{value} {sign} {Operand()}",
        };
    }

    /// <summary>Tests that convert between types.</summary>
    private string Unusual()
    {
        var typed = scope.Where(column => column.IsTyped).Select(column => column.Name).ToList();
        string Scalar() => typed is [] || dice.Percent(40) ? Constant(dice.Pick(Kind.Number, Kind.Text)) : dice.Pick(typed);
        string Number() => Value(Kind.Number, depth: 0);
        string Either() => dice.Pick(Scalar(), $"COALESCE({Scalar()}, {Scalar()})", $"NULLIF({Scalar()}, {Scalar()})");
        return dice.Below(8) switch
        {
            0 => dice.Pick("TRUE", "FALSE", "NULL", Scalar(), $"({Number()} % 2)"),
            1 => $"{Number()} / 2.0 {dice.Pick(Comparisons)} {dice.Pick("1.5", "2", "3.0", ".5", "1e0", Number())}",
            2 => $"{Number()} {Not()}LIKE {Pattern()}",
            3 => $"{Scalar()} + {Scalar()} {dice.Pick(Comparisons)} {Number()}",
            4 => $"{Scalar()} {Not()}IN ({Scalar()}, {Scalar()})",
            5 or 6 => $"{Either()} {dice.Pick(Comparisons)} {Either()}",
            _ => $"{Scalar()} {dice.Pick(Comparisons)} {Scalar()}",
        };
    }

    private Kind OtherThan(Kind kind) => kind switch
    {
        Kind.Number => dice.Pick(Kind.Text, Kind.Text, Kind.Iri),
        Kind.Text => dice.Pick(Kind.Number, Kind.Mixed),
        _ => dice.Pick(Kind.Text, Kind.Iri, Kind.Mixed),
    };

    private string Subquery(Func<Kind, string> query)
    {
        var (value, kind) = Value();
        return dice.Percent(50) ? $"{Not()}EXISTS ({query(kind)})" : $"{value} {Not()}IN ({query(kind)})";
    }

    private string Pattern()
    {
        if (dice.Percent(15))
        {
            return Value(Kind.Text, depth: 0);
        }

        var escapes = dice.Percent(30);
        var parts = dice.Several(0, 3, () => escapes && dice.Percent(30) ? dice.Pick("!%", "!_", "!!") : dice.Pick(PatternParts));
        return Quoted(string.Concat(parts)) + (escapes ? " ESCAPE '!'" : "");
    }

    private string Computed(Kind kind, int depth)
    {
        string Same() => Value(kind, depth);
        string Text() => Value(Kind.Text, depth);
        string Else() => dice.Percent(60) ? $" ELSE {Same()}" : "";
        return (kind, dice.Below(12)) switch
        {
            (Kind.Number, < 4) => $"({Same()} {dice.Pick("+", "-", "*", "/", "%")} {Same()})",
            (Kind.Number, 4) => $"({Same()} {dice.Pick("+", "-")} {Same()} {dice.Pick("-", "*", "/")} {Same()})",
            (Kind.Number, 5) when dice.Percent(40) => $"({Condition(depth)})",
            (Kind.Number, 5) => dice.Pick($"(- {Same()})", $"ABS({Same()})"),
            (Kind.Number, 6) when dice.Percent(30) => $"CAST(ROUND({Same()} / 4.0) AS INTEGER)",
            (Kind.Number, 6) => dice.Pick($"LENGTH({Text()})", $"CAST({Text()} AS INTEGER)"),
            (Kind.Text, < 2) => $"({Same()} || {Value(dice.Pick(Kind.Text, Kind.Number), depth)})",
            (Kind.Text, 2) => $"{dice.Pick("UPPER", "LOWER", "TRIM")}({Same()})",
            (Kind.Text, 3) => $"CAST({Value(Kind.Number, depth)} AS TEXT)",
            (Kind.Text, 4) => $"SUBSTR({Same()}, {Constant(Kind.Number)}{(dice.Percent(50) ? ", " + Constant(Kind.Number) : "")})",
            (_, 7) => $"{dice.Pick("NULLIF", "IFNULL")}({Same()}, {Same()})",
            (_, 8 or 9) => $"CASE WHEN {Condition(depth)} THEN {Same()}{Else()} END",
            (_, 10) => $"CASE {Same()} WHEN {Same()} THEN {Same()} WHEN {Same()} THEN {Same()}{Else()} END",
            _ => $"COALESCE({string.Join(", ", dice.Several(2, 3, Same))})",
        };
    }

    private string Constant(Kind kind) => kind switch
    {
        _ when dice.Percent(6) => "NULL",
        Kind.Number => Spelling.Of(Math.Min(dice.Below(16), dice.Below(16)) - 1L),
        Kind.Text => Quoted(dice.Percent(5) ? dice.Pick("", "to", "all") : dice.Pick(Words.All)),
        Kind.Iri => Spelling.Of(dice.Pick(RandomTriples.Iris)),
        _ => dice.Percent(30) ? Spelling.Of(dice.Pick(RandomTriples.Integers)) : Constant(dice.Pick(Kind.Text, Kind.Iri)),
    };

    private string Quoted(string text) => Spelling.Of(text, dice.Pick("'", "\""));

    private string Not() => dice.Percent(45) ? "NOT " : "";
}
