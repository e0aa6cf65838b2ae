using GraphEndpoint.Verification.Fuzzing;

namespace GraphEndpoint.Tests.Languages.Sql.Sqlite;

/// <summary>The FROM and WHERE clauses of one query and of its subqueries, which share one supply of aliases.</summary>
internal sealed class RandomSources(Dice dice, IReadOnlyList<Table> tables)
{
    /// <summary>Bounds the product of the sizes of the relations of one query, and with it the time.</summary>
    private const double MostCombinations = 200_000;

    private static readonly string[] Favourites = ["ADJACENCY", "REACHABILITY", "LABEL", "TRIPLES"];

    private readonly string home = dice.Pick("one", "two", "one", "two", "rdf", "");
    private double combinations = 1;
    private int aliases;

    /// <param name="outer">The columns of the enclosing queries, of which it may read some.</param>
    public (string Clauses, List<Column> Columns) Create(IReadOnlyList<Column> outer)
    {
        var (from, columns) = Source();
        var conditions = new List<string>();
        if (outer.Count > 0 && dice.Percent(70))
        {
            conditions.Add(Link(outer, columns));
        }

        for (var joins = outer.Count > 0 ? dice.Pick(0, 0, 1) : dice.Pick(0, 1, 1, 2, 2, 3); joins > 0 && HasRoom(); joins--)
        {
            from += Join(outer, columns, conditions);
        }

        var expressions = Expressions([.. columns, .. dice.Percent(30) ? outer : []]);
        conditions.AddRange(dice.Several(0, dice.Pick(1, 1, 2), () => expressions.Condition()));
        return ($" FROM {from}" + (conditions is [] ? "" : $" WHERE {string.Join(" AND ", conditions)}"), columns);
    }

    /// <param name="scope">What the expressions may read.</param>
    /// <param name="correlated">What their subqueries may read, if that is less.</param>
    public RandomExpressions Expressions(IReadOnlyList<Column> scope, IReadOnlyList<Column>? correlated = null) =>
        new(dice, scope, HasRoom() ? kind => Subquery(correlated ?? scope, kind) : null);

    private static bool CanMeet(Kind kind, Kind other) => kind == other || (kind == Kind.Mixed && other != Kind.Number);

    private bool HasRoom() => combinations * tables.Max(table => table.Rows.Count) < MostCombinations;

    private string Join(IReadOnlyList<Column> outer, List<Column> columns, List<string> where)
    {
        var (source, added) = Source();
        List<Column> before = [.. columns];
        columns.AddRange(added);
        var conditions = dice.Several(1, dice.Pick(1, 1, 1, 2), () => Link(before, added));
        if (dice.Percent(40))
        {
            conditions.Add(Expressions(dice.Pick<List<Column>>(before, added, [.. columns, .. outer])).Condition(depth: 1));
        }

        if (before.Count < 4 && dice.Percent(15))
        {
            conditions.RemoveAt(0);
        }

        if (conditions is [] || dice.Percent(25))
        {
            where.AddRange(conditions);
            return dice.Pick(", ", ", ", ", ", " CROSS JOIN ", " LEFT JOIN ") + source;
        }

        var kind = dice.Pick("JOIN", "INNER JOIN", "LEFT JOIN", "LEFT JOIN", "LEFT OUTER JOIN");
        return $" {kind} {source} ON {string.Join(dice.Percent(10) ? " OR " : " AND ", conditions)}";
    }

    /// <summary>Nearly always between columns that can hold the same value.</summary>
    private string Link(IReadOnlyList<Column> left, List<Column> right)
    {
        var pairs = left.SelectMany(first => right.Select(second => (First: first, Second: second))).ToList();
        var fitting = pairs.FindAll(pair => CanMeet(pair.First.Kind, pair.Second.Kind) || CanMeet(pair.Second.Kind, pair.First.Kind));
        var (one, other) = dice.Pick(fitting is [] || dice.Percent(3) ? pairs : fitting);
        var sign = dice.Percent(8) && one.Kind == other.Kind && one.Kind != Kind.Mixed ? dice.Pick("<", ">=", "<>") : "=";
        return dice.Percent(50) ? $"{one.Name} {sign} {other.Name}" : $"{other.Name} {sign} {one.Name}";
    }

    private (string Text, List<Column> Columns) Source()
    {
        var graph = dice.Percent(80) ? home : dice.Pick(tables).Graph;
        var isFavourite = dice.Percent(55);
        var table = dice.Pick([.. tables.Where(each => each.Graph == graph && (!isFavourite || Favourites.Contains(each.Name)))]);
        combinations *= Math.Max(table.Rows.Count, 1);
        var alias = $"T{++aliases}";
        Column Qualified(Column column) => new($"{Quoted(alias)}.{Quoted(column.Name)}", column.Kind) { IsTyped = !table.HoldsTerms };
        return ($"{table.FullName} {dice.Pick("AS ", "")}{alias}", [.. table.Columns.Select(Qualified)]);
    }

    private string Subquery(IReadOnlyList<Column> outer, Kind kind)
    {
        var (clauses, columns) = Create(outer);
        var value = new RandomExpressions(dice, columns).Value(kind);
        return dice.Below(12) switch
        {
            0 => $"SELECT DISTINCT {value}{clauses}",
            1 => $"SELECT {dice.Pick("MIN", "MAX")}({value}){clauses}",
            2 => $"SELECT {value}{clauses} ORDER BY 1{dice.Pick("", " DESC")} LIMIT {dice.Below(4)}",
            3 => $"SELECT {value}{clauses} GROUP BY 1 HAVING COUNT(*) > 1",
            4 => $"SELECT {value}{clauses} UNION {Constant(kind)}",
            _ => $"SELECT {value}{clauses}",
        };
    }

    private string Constant(Kind kind) => $"SELECT {new RandomExpressions(dice, []).Value(kind, depth: 0)}";

    private string Quoted(string name) => dice.Percent(3) ? $"`{name}`" : name;
}
