using System.Globalization;
using System.Text;
using System.Text.Json;
using GraphEndpoint.Benchmarks.Writes;

namespace GraphEndpoint.Benchmarks.Features;

/// <summary>The content of a response, read without any code of the engine under test.</summary>
internal sealed class Answer
{
    private const string Xsd = "http://www.w3.org/2001/XMLSchema#";

    /// <summary>Sums in another order differ in their last digits, and the precision of a decimal quotient is left open.</summary>
    private const double Tolerance = 1e-9;

    private readonly List<Row> rows;

    public Answer(Query query, ReadOnlySpan<byte> response)
    {
        rows = query.YieldsGraph ? ReadTriples(response) : ReadSolutions(response);
        if (!query.IsOrdered)
        {
            rows.Sort(Row.Compare);
        }
    }

    public IEnumerable<double> Numbers => rows.SelectMany(row => row.Numbers);

    /// <summary>The first difference in words, or null.</summary>
    public string? DifferenceFrom(Answer other)
    {
        if (rows.Count != other.rows.Count)
        {
            return $"{rows.Count} rows instead of {other.rows.Count}";
        }

        var (mine, theirs) = rows.Zip(other.rows).FirstOrDefault(pair => !pair.First.Matches(pair.Second));
        return mine is null ? null : $"`{mine}` instead of `{theirs}`";
    }

    private static List<Row> ReadTriples(ReadOnlySpan<byte> response) =>
    [
        .. Encoding.UTF8.GetString(response)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Where(line => !line.StartsWith('#'))
            .Select(line => new Row(Triple.Parse(line).ToString(), [])),
    ];

    private static List<Row> ReadSolutions(ReadOnlySpan<byte> response)
    {
        using var json = JsonDocument.Parse(response.ToArray());
        return [.. json.RootElement.GetProperty("results").GetProperty("bindings").EnumerateArray().Select(ReadSolution)];
    }

    private static Row ReadSolution(JsonElement solution)
    {
        var terms = new List<string>();
        var numbers = new List<double>();
        foreach (var binding in solution.EnumerateObject().OrderBy(binding => binding.Name, StringComparer.Ordinal))
        {
            string? Field(string name) => binding.Value.TryGetProperty(name, out var field) ? field.GetString() : null;
            var (value, datatype) = (Field("value")!, Field("datatype"));
            if (datatype is Xsd + "integer" or Xsd + "decimal" or Xsd + "double" or Xsd + "float"
                && double.TryParse(value, CultureInfo.InvariantCulture, out var number))
            {
                terms.Add($"?{binding.Name}=#");
                numbers.Add(number);
                continue;
            }

            terms.Add($"?{binding.Name}=" + (Field("type"), Field("xml:lang"), datatype) switch
            {
                ("uri", _, _) => $"<{value}>",
                ("bnode", _, _) => "[]",
                (_, { } language, _) => $"\"{value}\"@{language.ToLowerInvariant()}",
                (_, _, null or Xsd + "string") => $"\"{value}\"",
                _ => $"\"{value}\"^^<{datatype}>",
            });
        }

        return new(string.Join(' ', terms), [.. numbers]);
    }

    /// <summary>A solution or triple as text, with # in the place of each number.</summary>
    private sealed record Row(string Terms, double[] Numbers)
    {
        public static int Compare(Row left, Row right) => string.CompareOrdinal(left.Terms, right.Terms) is not 0 and var order
            ? order
            : left.Numbers.AsSpan().SequenceCompareTo(right.Numbers);

        public bool Matches(Row other) => Terms == other.Terms && Numbers.Zip(other.Numbers, AreClose).All(isClose => isClose);

        public override string ToString() => Numbers is [] ? Terms : $"{Terms} ({string.Join(", ", Numbers)})";

        private static bool AreClose(double left, double right) => double.IsInteger(left) && double.IsInteger(right)
            ? left == right
            : left.Equals(right) || Math.Abs(left - right) <= Tolerance * Math.Min(Math.Abs(left), Math.Abs(right));
    }
}
