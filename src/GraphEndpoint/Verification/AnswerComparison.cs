using GraphEndpoint.Formats;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Verification;

/// <summary>Compares answers exactly: as bags of terms, with columns matched by name and blank nodes by a bijection.</summary>
internal static class AnswerComparison
{
    private const int RowsShown = 5;

    /// <summary>Says how two answers differ, or returns null if they agree.</summary>
    public static string? Difference(Answer expected, Answer actual, bool ordered = false) =>
        Difference(expected, actual, ordered ? position => position : null);

    /// <summary>Compares in order, except that rows may change places among positions of the same rank.</summary>
    public static string? Difference(Answer expected, Answer actual, Func<int, int>? rankOfPosition)
    {
        if (expected.Kind != actual.Kind)
        {
            return $"expected a result of kind {expected.Kind}, found {actual.Kind}";
        }

        if (expected.Kind == ResultKind.Boolean)
        {
            var truth = expected.Rows.Count > 0;
            return truth == actual.Rows.Count > 0 ? null : $"expected {(truth ? "true, found false" : "false, found true")}";
        }

        if (expected.Kind == ResultKind.Solutions)
        {
            if (!expected.Variables.Order(StringComparer.Ordinal).SequenceEqual(actual.Variables.Order(StringComparer.Ordinal)))
            {
                return $"expected the variables ({Header(expected)}), found ({Header(actual)})";
            }

            actual = WithColumns(actual, expected.Variables);
        }

        if (!Isomorphism.Exists(expected.Rows, actual.Rows))
        {
            return BagDifference(expected, actual);
        }

        return rankOfPosition is null ? null : OrderDifference(expected, actual, rankOfPosition);
    }

    private static string Header(Answer answer) => string.Join(' ', answer.Variables.Select(name => "?" + name));

    private static Answer WithColumns(Answer answer, IReadOnlyList<string> variables)
    {
        var present = answer.Variables.ToList();
        var columns = variables.Select(name => present.IndexOf(name)).ToArray();
        return new(answer.Kind, variables, [.. answer.Rows.Select(row => Array.ConvertAll(columns, column => row[column]))]);
    }

    private static string BagDifference(Answer expected, Answer actual)
    {
        var expectedRows = expected.Rows.Select(row => Show(expected, row)).ToList();
        var actualRows = actual.Rows.Select(row => Show(actual, row)).ToList();
        List<string> lines = [.. Sample("missing", Surplus(expectedRows, actualRows))];
        lines.AddRange(Sample("unexpected", Surplus(actualRows, expectedRows)));
        return lines.Count == 0
            ? "the rows differ in which of their blank nodes are the same"
            : $"the rows differ (expected {expectedRows.Count}, found {actualRows.Count})\n{string.Join('\n', lines)}";
    }

    private static string? OrderDifference(Answer expected, Answer actual, Func<int, int> rankOfPosition)
    {
        IEnumerable<Term?[]> Ranked(Answer answer) =>
            answer.Rows.Select(Term?[] (row, position) => [.. row, Literal.Of(rankOfPosition(position))]);

        List<(int Rank, string Text)> Shown(Answer answer) =>
            [.. answer.Rows.Select((row, position) => (rankOfPosition(position), Show(answer, row)))];

        if (Isomorphism.Exists(Ranked(expected), Ranked(actual)))
        {
            return null;
        }

        var missing = Surplus(Shown(expected), Shown(actual));
        if (missing.Count == 0)
        {
            return "the order differs among rows that only their blank nodes tell apart";
        }

        var found = Surplus(Shown(actual), Shown(expected))[0];
        var place = Shown(actual).IndexOf(found) + 1;
        return $"the order differs at row {place}\n  expected: {missing[0].Text}\n  found: {found.Text}";
    }

    /// <summary>What is left of a bag once another is taken from it, in its order.</summary>
    private static List<T> Surplus<T>(List<T> bag, List<T> taken)
        where T : notnull
    {
        var counts = taken.CountBy(item => item).ToDictionary();
        return bag.FindAll(item => (counts[item] = counts.GetValueOrDefault(item) - 1) < 0);
    }

    private static IEnumerable<string> Sample(string label, List<string> rows)
    {
        var lines = rows.Take(RowsShown).Select(row => $"  {label}: {row}");
        return rows.Count > RowsShown ? lines.Append($"  {label}: {rows.Count - RowsShown} more") : lines;
    }

    /// <summary>Leaves out the labels of blank nodes, which mean nothing across answers.</summary>
    public static string Show(Answer answer, Term?[] row)
    {
        var cells = row.Select(term => term is BlankNode ? "[]" : term?.ToString() ?? "UNDEF");
        return string.Join(
            ' ', answer.Kind == ResultKind.Solutions ? cells.Zip(answer.Variables, (cell, name) => $"?{name}={cell}") : cells);
    }
}
