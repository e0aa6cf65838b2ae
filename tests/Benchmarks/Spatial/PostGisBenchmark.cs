using System.Net;
using System.Text;
using Microsoft.VisualBasic.FileIO;
using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks.Spatial;

/// <summary>Times windows, distances and a spatial join on our server and on PostGIS, in turns.</summary>
internal static class PostGisBenchmark
{
    private const double Aim = 3;
    private const int LeastRounds = 5;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(1.5);

    /// <summary>Prints the report, and says whether the answers agree and the target is met.</summary>
    public static bool Run(WorkFolder work, bool skipLoad, string[] names)
    {
        if (names.Except(Contest.All.Select(contest => contest.Name)).FirstOrDefault() is { } unknown)
        {
            throw new BenchmarkException($"There is no query '{unknown}' beside PostGIS.");
        }

        PostgresCluster.CheckInstalled();
        var folder = GeoData.Load(work, skipLoad);
        Console.Error.WriteLine("geo: loading into PostGIS");
        using var cluster = new PostgresCluster(work.PathOf("postgis"));
        using var postGis = new PostGisSession(cluster.Connect());
        using (var database = GeoData.Open(folder))
        {
            postGis.Load(database);
        }

        Console.Error.WriteLine("geo: querying");
        using var engine = new GraphEndpointEngine(work.Command, folder);
        using var connection = new HttpConnection(engine.Serve().Port);
        var contests = Contest.All.Where(contest => names is [] || names.Contains(contest.Name)).ToList();
        contests.ForEach(contest => Time(contest, connection, postGis, leastRounds: 1, WarmUp));
        var results = contests.ConvertAll(contest => Measure(contest, connection, postGis));
        Console.WriteLine($"## geo: beside {postGis.Version}\n");
        return Write(results);
    }

    private static bool Write(List<Result> results)
    {
        WriteHeader("query", "rows", $"{GraphEndpointEngine.Name}, ms", "PostGIS, ms", "ratio");
        foreach (var result in results)
        {
            var name = result.Contest.IsJudged ? result.Contest.Name : $"{result.Contest.Name} (no target)";
            WriteRow(name, $"{result.Rows:N0}", Figure(result.Ours), Figure(result.Theirs), Figure(result.Ratio));
        }

        var wrong = results.FindAll(result => result.Difference is not null);
        wrong.ForEach(result => Console.WriteLine($"\nWRONG: {result.Contest.Name}: {result.Difference}"));
        WriteVerdict(wrong is [], "each of our answers equals that of PostGIS");

        var ratios = results.Where(result => result.Contest.IsJudged).Select(result => result.Ratio).ToList();
        var isFast = ratios.TrueForAll(ratio => ratio >= 1);
        WriteVerdict(isFast, "every query is at least as fast as in PostGIS");
        Console.WriteLine(
            $"\n{ratios.Count(ratio => ratio >= Aim)} of {ratios.Count} reach the aim of {Aim} times. "
            + $"The geometric mean of the ratios is {Figure(ratios.GeometricMean())}.");
        return wrong is [] && isFast;
    }

    private static Result Measure(Contest contest, HttpConnection connection, PostGisSession postGis)
    {
        var times = Time(contest, connection, postGis, LeastRounds, Budget);
        var ours = RowsOf(connection.Body);
        return new(contest, ours.Count, times[0], times[1], Difference(ours, postGis.Answer(contest.Sql)));
    }

    /// <summary>Leaves our last response in the connection.</summary>
    private static double[] Time(Contest contest, HttpConnection connection, PostGisSession postGis, int leastRounds, TimeSpan budget)
    {
        var request = connection.Post("/sparql", $"query={Uri.EscapeDataString(Contest.Prefixes + contest.Sparql)}", "text/csv");
        using var command = postGis.Prepare(contest.Sql);
        return Turns.Medians([AskUs, () => PostGisSession.Time(command)], leastRounds, budget);

        TimeSpan AskUs()
        {
            try
            {
                return connection.Send(request) == (int)HttpStatusCode.OK
                    ? connection.Elapsed
                    : throw new IOException(Encoding.UTF8.GetString(connection.Body));
            }
            catch (IOException failure)
            {
                throw new BenchmarkException($"{contest.Name} failed: {failure.Message}");
            }
        }
    }

    private static List<string> RowsOf(ReadOnlySpan<byte> csv)
    {
        using var text = new StringReader(Encoding.UTF8.GetString(csv));
        using var parser = new TextFieldParser(text) { Delimiters = [","], TrimWhiteSpace = false };
        List<string> rows = [];
        while (parser.ReadFields() is { } fields)
        {
            rows.Add(string.Join('\t', fields));
        }

        return rows[1..];
    }

    private static string? Difference(List<string> ours, List<string> theirs) =>
        ours.Order(StringComparer.Ordinal).SequenceEqual(theirs.Order(StringComparer.Ordinal))
            ? null
            : $"we have {ours.Count} rows and PostGIS {theirs.Count}; only we have [{string.Join(", ", ours.Except(theirs).Take(3))}], "
                + $"and only PostGIS [{string.Join(", ", theirs.Except(ours).Take(3))}]";

    private sealed record Result(Contest Contest, int Rows, double Ours, double Theirs, string? Difference)
    {
        public double Ratio => Theirs / Ours;
    }
}
