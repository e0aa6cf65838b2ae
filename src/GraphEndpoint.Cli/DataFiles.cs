using System.Collections.Concurrent;
using GraphEndpoint.Cli.Terminal;
using GraphEndpoint.Formats;
using GraphEndpoint.Storage;

namespace GraphEndpoint.Cli;

/// <summary>Loads the files named on a command line.</summary>
internal static class DataFiles
{
    public const string StandardInput = "-";

    /// <summary>Checks that the files exist, which a verb does before it creates a database.</summary>
    public static RdfSource[] Find(string[] paths)
    {
        if (paths.Count(path => path == StandardInput) > 1)
        {
            throw new UsageException("standard input can be read only once");
        }

        return Array.ConvertAll(paths, path => path switch
        {
            "" => throw new UsageException("the name of a file is empty"),
            StandardInput => new RdfSource("stdin", Console.OpenStandardInput),
            _ => RdfSource.FromFile(path),
        });
    }

    public static LoadOptions Within(long? memoryLimit) => memoryLimit is { } limit ? new() { MemoryLimit = limit } : new();

    public static LoadReport Load(
        GraphDatabase database, RdfSource[] sources, LoadOptions options, CancellationToken cancellation, Action<string>? say = null)
    {
        // Warnings wait for the progress bar to go.
        var warnings = new ConcurrentQueue<string>();
        sources = Array.ConvertAll(sources, source => source with { OnWarning = source.OnWarning ?? warnings.Enqueue });
        var report = Console.IsErrorRedirected ? LoadWith(null) : LoadProgressBar.Show(LoadWith);
        warnings.ToList().ForEach(warning => (say ?? StandardStreams.Say)($"warning: {warning}"));
        return report;

        LoadReport LoadWith(IProgress<LoadProgress>? progress) =>
            database.Load(sources, options with { Progress = progress }, cancellation);
    }

    public static void LoadAndReport(
        GraphDatabase database, RdfSource[] sources, LoadOptions options, CancellationToken cancellation, Action<string>? say = null)
    {
        var start = TimeProvider.System.GetTimestamp();
        var report = Load(database, sources, options, cancellation, say);
        var seconds = TimeProvider.System.GetElapsedTime(start).TotalSeconds;
        say ??= StandardStreams.Say;
        foreach (var (graph, first, count) in report.VertexGraphs)
        {
            var vertices = $"{count:N0} {(count == 1 ? "vertex" : "vertices")}";
            say(first == 0
                ? $"Loaded {vertices} into the graph {graph}."
                : $"Added {vertices} to the graph {graph}, numbered from {first}.");
        }

        say(
            $"Read {report.StatementsRead:N0} statements and added {report.StatementsAdded:N0} in {seconds:0.0}s. "
            + $"The database holds {report.StatementsTotal:N0}.");
    }
}
