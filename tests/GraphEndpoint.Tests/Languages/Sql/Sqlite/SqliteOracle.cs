using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;

namespace GraphEndpoint.Tests.Languages.Sql.Sqlite;

/// <summary>The relations in SQLite, with a schema for each graph.</summary>
/// <remarks>SQLite has no IRIs. Each is stored as an integer below all others, which gives it its place in our order.</remarks>
internal sealed partial class SqliteOracle : IDisposable
{
    private const long FirstIri = -1_000_000_000;

    private readonly SqliteConnection connection = new("Data Source=:memory:");

    public SqliteOracle(IReadOnlyList<Table> tables)
    {
        connection.Open();
        Run("PRAGMA case_sensitive_like = ON");
        foreach (var graph in tables.Select(table => table.Graph).Except([""]))
        {
            Run($"ATTACH ':memory:' AS {graph}");
        }

        foreach (var table in tables)
        {
            var columns = table.Columns.Select(column => table.HoldsTerms ? column.Name : $"{column.Name} {TypeOf(column.Kind)}");
            Run($"CREATE TABLE {table.FullName} ({string.Join(", ", columns)})");
            if (table.Rows is not [])
            {
                var rows = table.Rows.Select(row => $"({string.Join(", ", row.Select(value => Spelling.Of(value)))})");
                Run($"INSERT INTO {table.FullName} VALUES {string.Join(", ", rows)}");
            }
        }
    }

    /// <summary>Takes our spelling of constants.</summary>
    public List<object?[]> Run(string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = Constant().Replace(sql, constant => Translate(constant.Value));
        using var reader = command.ExecuteReader();
        var rows = new List<object?[]>();
        while (reader.Read())
        {
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(column => Decode(reader.GetValue(column)))]);
        }

        return rows;
    }

    public void Dispose() => connection.Dispose();

    private static string TypeOf(Kind kind) => kind == Kind.Number ? "INTEGER" : "TEXT";

    private static string Translate(string constant) => constant[0] switch
    {
        '"' => Spelling.Of(constant[1..^1].Replace("\"\"", "\"")),
        '<' => $"({FirstIri + RandomTriples.Iris.IndexOf(new(constant[1..^1]))})",
        _ => constant,
    };

    private static object? Decode(object value) => value switch
    {
        DBNull => null,
        long number and < FirstIri / 2 => RandomTriples.Iris[(int)(number - FirstIri)],
        _ => value,
    };

    [GeneratedRegex("""'([^']|'')*'|"([^"]|"")*"|<http:[^>]*>""")]
    private static partial Regex Constant();
}
