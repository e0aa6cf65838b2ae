using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace GraphEndpoint.Benchmarks;

/// <summary>A query and the number of rows, or of triples, in its answer.</summary>
internal sealed partial record Query(string Name, string Text, long ExpectedRows)
{
    private string Form => QueryForm().Match(Text).Groups[1].Value.ToUpperInvariant();

    public bool YieldsGraph => Form is "CONSTRUCT" or "DESCRIBE";

    /// <summary>What is wrong with a response, or null. The standard leaves open how much DESCRIBE says, so a peer may say more.</summary>
    public string? FaultOf(int status, ReadOnlySpan<byte> body, bool isPeer)
    {
        if (status != 200)
        {
            return $"status {status}: {Encoding.UTF8.GetString(body[..Math.Min(body.Length, 200)]).ReplaceLineEndings(" ")}";
        }

        var rows = CountRows(body);
        var isRight = rows == ExpectedRows || (isPeer && Form == "DESCRIBE" && rows > ExpectedRows);
        return isRight ? null : $"{rows} rows instead of {ExpectedRows}";
    }

    /// <summary>Counts the lines of N-Triples, or the solutions of SPARQL results in JSON.</summary>
    public long CountRows(ReadOnlySpan<byte> response)
    {
        long rows = 0;
        if (YieldsGraph)
        {
            foreach (var line in response.Split((byte)'\n'))
            {
                rows += response[line].Trim(" \t\r"u8) is [] or [(byte)'#', ..] ? 0 : 1;
            }

            return rows;
        }

        // Solutions are the only objects this deep: { "results": { "bindings": [ {
        const int SolutionDepth = 3;
        var json = new Utf8JsonReader(response);
        while (json.Read())
        {
            rows += json is { TokenType: JsonTokenType.StartObject, CurrentDepth: SolutionDepth } ? 1 : 0;
        }

        return rows;
    }

    [GeneratedRegex(@"^\s*(SELECT|CONSTRUCT|DESCRIBE)\b", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex QueryForm();
}

/// <summary>A folder with data.nt.xz, queries/NAME.rq and expected.tsv.</summary>
internal sealed record BenchmarkSet(string Name, string Folder, IReadOnlyList<Query> Queries)
{
    /// <summary>Reads a set with the named queries, or with all if none is named.</summary>
    public static BenchmarkSet Read(string setsFolder, string name, string[] queryNames)
    {
        if (!Directory.Exists(setsFolder))
        {
            throw new BenchmarkException(
                $"{setsFolder} does not exist; point GRAPH_ENDPOINT_SUITES at the folder that holds bench/.");
        }

        var names = new DirectoryInfo(setsFolder).GetDirectories().Select(set => set.Name).Order().ToList();
        if (!names.Contains(name))
        {
            throw new BenchmarkException($"There is no set '{name}'. The sets are {string.Join(", ", names)}.");
        }

        var folder = Path.Combine(setsFolder, name);
        var queries = File.ReadLines(Path.Combine(folder, "expected.tsv"))
            .Select(line => line.Split('\t'))
            .Where(fields => queryNames.Length == 0 || queryNames.Contains(fields[0]))
            .Select(fields => new Query(
                fields[0],
                File.ReadAllText(Path.Combine(folder, "queries", fields[0] + ".rq")),
                long.Parse(fields[1], CultureInfo.InvariantCulture)))
            .ToList();
        return queries.Count > 0
            ? new(name, folder, queries)
            : throw new BenchmarkException($"{name} has none of the queries {string.Join(", ", queryNames)}.");
    }

    /// <summary>Writes the triples in bytewise order, so that no engine profits from the order they were packed in.</summary>
    public void UnpackTo(string file) => ChildProcess.Run(
        "bash",
        Path.GetDirectoryName(file)!,
        "-c",
        """set -o pipefail; xz -dc "$0" | LC_ALL=C sort -S 25% -T . -o "$1.part" && mv "$1.part" "$1" && sync "$1";""",
        Path.Combine(Folder, "data.nt.xz"),
        file);
}
