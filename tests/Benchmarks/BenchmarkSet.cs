using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace GraphEndpoint.Benchmarks;

/// <summary>A query and the number of rows, or of triples, in its answer.</summary>
internal sealed partial record Query(string Name, string Text, long ExpectedRows)
{
    /// <summary>Reads next to no data, so its time is what any request costs.</summary>
    public static readonly Query MatchingNothing = new("nothing", "SELECT ?o { <urn:bench:absent> <urn:bench:absent> ?o }", 0);

    private string Form => QueryForm().Match(Text).Groups[1].Value.ToUpperInvariant();

    public bool IsDescribe => Form == "DESCRIBE";

    /// <summary>Whether the outermost query has ORDER BY.</summary>
    public bool IsOrdered => Text.AsSpan(Text.LastIndexOf('}') + 1).Contains("ORDER BY", StringComparison.OrdinalIgnoreCase);

    public bool YieldsGraph => Form is "CONSTRUCT" or "DESCRIBE";

    /// <summary>What is wrong with a response, or null. The standard leaves open how much DESCRIBE says, so a peer may say more.</summary>
    public string? FaultOf(int status, ReadOnlySpan<byte> body, bool isPeer)
    {
        if (status != 200)
        {
            return $"status {status}: {Encoding.UTF8.GetString(body[..Math.Min(body.Length, 200)]).ReplaceLineEndings(" ")}";
        }

        var rows = CountRows(body);
        var isRight = rows == ExpectedRows || (isPeer && IsDescribe && rows > ExpectedRows);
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
    public static BenchmarkSet Read(string setsFolder, string name)
    {
        if (!Directory.Exists(setsFolder))
        {
            throw new BenchmarkException(
                $"{setsFolder} does not exist; point GRAPH_ENDPOINT_SUITES at the folder that holds bench/.");
        }

        var names = new DirectoryInfo(setsFolder).GetDirectories().Select(set => set.Name).Order().ToList();
        if (!names.Contains(name))
        {
            throw new BenchmarkException($"There is no set '{name}'. The sets are {string.Join(", ", names)} and {Suite.Features}.");
        }

        var folder = Path.Combine(setsFolder, name);
        return new(name, folder, ReadQueries(folder, Path.Combine(folder, "queries")));
    }

    /// <summary>The same data with the feature queries that were written for it.</summary>
    public BenchmarkSet WithFeatureQueries()
    {
        var folder = Path.Combine(Places.Sources, "Features", Name);
        return this with { Queries = ReadQueries(folder, folder) };
    }

    /// <summary>Writes the triples in bytewise order, so that no engine profits from the order they were packed in.</summary>
    public void UnpackTo(string file) => ChildProcess.Run(
        "bash",
        Path.GetDirectoryName(file)!,
        "-c",
        """set -o pipefail; xz -dc "$0" | LC_ALL=C sort -S 25% -T . -o "$1.part" && mv "$1.part" "$1" && sync "$1";""",
        Path.Combine(Folder, "data.nt.xz"),
        file);

    private static List<Query> ReadQueries(string folder, string queryFolder) =>
    [
        .. File.ReadLines(Path.Combine(folder, "expected.tsv"))
            .Select(line => line.Split('\t'))
            .Select(fields => new Query(
                fields[0],
                File.ReadAllText(Path.Combine(queryFolder, fields[0] + ".rq")),
                long.Parse(fields[1], CultureInfo.InvariantCulture))),
    ];
}
