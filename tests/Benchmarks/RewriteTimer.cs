using System.Diagnostics;
using System.Text.Json;
using GraphEndpoint.Execution;
using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.Rewriting;
using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks;

/// <summary>Times parsing and rewriting of real queries in this process, on an empty database. It runs none of them.</summary>
internal static class RewriteTimer
{
    private const int Runs = 51;

    public static void Run(string file)
    {
        using var database = GraphDatabase.CreateTemporary();
        using var snapshot = database.Acquire();
        var timings = new List<(string Name, double Parse, double Rewrite)>();
        foreach (var line in File.ReadLines(file))
        {
            var entry = JsonElement.Parse(line);
            var text = entry.GetProperty("query").GetString()!;
            var times = Enumerable.Range(0, Runs).Select(_ =>
            {
                var start = Stopwatch.GetTimestamp();
                var lowered = SparqlParser.Parse(text);
                var parsed = Stopwatch.GetTimestamp();
                new Engine(snapshot, lowered, unionDefaultGraph: false).Rewrite(RulePipeline.Default);
                return (Parse: Stopwatch.GetElapsedTime(start, parsed), Rewrite: Stopwatch.GetElapsedTime(parsed));
            }).ToList();
            timings.Add((
                entry.GetProperty("id").GetString()!,
                times.Select(time => time.Parse.TotalMicroseconds).Median(),
                times.Select(time => time.Rewrite.TotalMicroseconds).Median()));
        }

        Console.WriteLine($"## {timings.Count} real queries\n");
        WriteHeader("", "median, µs", "worst, µs", "worst query");
        WriteStage("parse and lower", timings.ConvertAll(timing => (timing.Name, timing.Parse)));
        WriteStage("rewrite", timings.ConvertAll(timing => (timing.Name, timing.Rewrite)));
    }

    private static void WriteStage(string stage, List<(string Name, double Time)> times)
    {
        var worst = times.MaxBy(each => each.Time);
        WriteRow(stage, Figure(times.Select(each => each.Time).Median()), Figure(worst.Time), worst.Name);
    }
}
