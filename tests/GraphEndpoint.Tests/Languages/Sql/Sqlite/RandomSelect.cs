using System.Text.RegularExpressions;
using GraphEndpoint.Verification.Fuzzing;
using static System.StringComparison;

namespace GraphEndpoint.Tests.Languages.Sql.Sqlite;

/// <summary>Makes one query, of the SQL that means the same to us and to SQLite.</summary>
internal sealed partial class RandomSelect(Dice dice, IReadOnlyList<Table> tables)
{
    public SqlCase Create()
    {
        var select = dice.Below(10) switch
        {
            0 => Union(),
            < 4 => Grouped(),
            _ => Plain(),
        };
        var (order, orderedColumns) = dice.Percent(50) ? OrderBy(select) : ("", []);
        var text = ChangeCase(DropAliases(select.Text + order));
        if (!dice.Percent(25))
        {
            return new(text + dice.Pick("", "", ";", " -- the end"), text, orderedColumns, Offset: 0, Limit: int.MaxValue);
        }

        var (limit, offset) = (dice.Pick(0, 1, 1, 2, 3, 3, 5, 5, 8, 20), dice.Pick(0, 0, 0, 1, 3));
        return new(text + ChangeCase($" LIMIT {limit}" + (offset > 0 ? $" OFFSET {offset}" : "")), text, orderedColumns, offset, limit);
    }

    /// <summary>Constants, which must stay as they are, or else a word in upper case.</summary>
    [GeneratedRegex("""'[^']*'|"[^"]*"|<http:[^>]*>|(\b[A-Z][A-Z0-9_]*\b)""")]
    private static partial Regex Token();

    private Select Plain()
    {
        var sources = new RandomSources(dice, tables);
        var (clauses, columns) = sources.Create(outer: []);
        if (dice.Percent(12))
        {
            var prefix = dice.Pick("", "", "T1.");
            string?[] names = [.. columns.Select(column => column.Name).Where(name => name.Replace("`", "").StartsWith(prefix, Ordinal))];
            return new($"SELECT {dice.Pick("", "DISTINCT ")}{prefix}*{clauses}", names, Unselected: []);
        }

        var expressions = sources.Expressions(columns);
        var items = dice.Several(1, 3, () => dice.Percent(5) ? expressions.Condition() : expressions.Value(depth: 2).Name);
        return Selecting(items, clauses, columns);
    }

    private Select Grouped()
    {
        var sources = new RandomSources(dice, tables);
        var (clauses, columns) = sources.Create(outer: []);
        var inputs = new RandomExpressions(dice, columns);
        var keys = dice.Several(0, 2, () => Key(dice.Pick(columns)));
        List<Column> visible = [.. keys, .. dice.Several(1, 3, inputs.Aggregate)];
        var outputs = sources.Expressions(visible, correlated: [.. keys.Intersect(columns)]);

        // Without a key, only an aggregate among the items makes a group.
        List<string> items = [.. dice.Several(0, 2, () => outputs.Value().Name), (keys is [] ? visible[0] : dice.Pick(visible)).Name];
        if (dice.Percent(15))
        {
            items.Add($"AVG({dice.Pick("", "DISTINCT ")}{inputs.Value(Kind.Number)})");
        }

        clauses += keys is [] ? "" : $" GROUP BY {string.Join(", ", keys.Select(key => key.Name))}";
        clauses += dice.Percent(35) ? $" HAVING {outputs.Condition(depth: 1)}" : "";
        return Selecting(items, clauses, visible);
    }

    private Column Key(Column column) => (column.Kind, dice.Percent(20)) switch
    {
        (Kind.Number, true) => new($"({column.Name} {dice.Pick("% 3", "/ 4", "> 2", "IS NULL")})", Kind.Number),
        (Kind.Text, true) when dice.Percent(50) => new($"LENGTH({column.Name})", Kind.Number),
        (Kind.Text, true) => new(dice.Pick($"LOWER({column.Name})", $"COALESCE({column.Name}, 'a')"), Kind.Text),
        _ => column,
    };

    private Select Union()
    {
        var kinds = dice.Several(1, 2, () => dice.Pick(Kind.Number, Kind.Number, Kind.Text, Kind.Mixed));
        var parts = dice.Several(2, 3, () =>
        {
            var (clauses, columns) = new RandomSources(dice, tables).Create(outer: []);
            var expressions = new RandomExpressions(dice, columns);
            var items = kinds.Select(kind => kind == Kind.Mixed ? expressions.Value().Name : expressions.Value(kind));
            return $"SELECT {dice.Pick("", "", "DISTINCT ")}{string.Join(", ", items)}{clauses}";
        });
        var text = parts.Aggregate((left, right) => $"{left} {dice.Pick("UNION", "UNION ALL")} {right}");
        return new(text, new string?[kinds.Count], Unselected: []);
    }

    private Select Selecting(List<string> items, string clauses, List<Column> visible)
    {
        var names = items.Select((_, index) => dice.Percent(30) ? $"C{index}" : null).ToArray();
        var list = items.Zip(names, (item, name) => name is null ? item : $"{item} {dice.Pick("AS ", "")}{name}");
        var isDistinct = dice.Percent(25);
        return new(
            $"SELECT {(isDistinct ? "DISTINCT " : "")}{string.Join(", ", list)}{clauses}",
            [.. items.Zip(names, (item, name) => name ?? visible.Find(column => column.Name == item)?.Name)],
            isDistinct ? [] : visible);
    }

    /// <summary>With a key that is not selected, all columns are keys too, so that the whole order is fixed.</summary>
    private (string Clause, int[] Columns) OrderBy(Select select)
    {
        var isHidden = select.Unselected is not [] && dice.Percent(30);
        var all = Enumerable.Range(0, select.Names.Length).OrderBy(_ => dice.Below(100)).ToArray();
        var columns = isHidden ? all : all[..(1 + dice.Below(all.Length))];
        var keys = columns.Select(column => select.Names[column] is { } name && dice.Percent(70) ? name : $"{column + 1}").ToList();
        if (isHidden)
        {
            keys.Insert(dice.Below(keys.Count), Key(dice.Pick(select.Unselected)).Name);
        }

        string Direction() => dice.Pick("", " ASC", " DESC", " DESC") + (dice.Percent(20) ? dice.Pick(" NULLS FIRST", " NULLS LAST") : "");
        return ($" ORDER BY {string.Join(", ", keys.Select(key => key + Direction()))}", columns);
    }

    /// <summary>With one relation, attributes need no alias.</summary>
    private string DropAliases(string text) =>
        text.Contains("T2") || text.Contains("T1.*") || dice.Percent(50) ? text : text.Replace("T1.", "");

    private string ChangeCase(string text)
    {
        var chance = dice.Pick(0, 0, 30, 100);
        string Respell(Match token) => token.Groups[1].Success && dice.Percent(chance) ? token.Value.ToLowerInvariant() : token.Value;
        return Token().Replace(text, Respell);
    }

    /// <param name="Text">Up to ORDER BY.</param>
    /// <param name="Names">How ORDER BY can name each column, apart from its position.</param>
    /// <param name="Unselected">What else it may read.</param>
    private sealed record Select(string Text, string?[] Names, List<Column> Unselected);
}
