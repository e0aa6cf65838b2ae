using System.Diagnostics;
using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks.Writes;

/// <summary>Makes the same commits with and without history, and compares queries, space and the dropping of a graph.</summary>
internal sealed class HistoryBenchmark(BenchmarkSet set, Workshop workshop)
{
    private const double MostPresentRatio = 1.1;
    private const double MostPastRatio = 3;
    private const int Commits = 10_000;
    private const int ChangesInACommit = 10;

    /// <summary>The loaded data are version 1.</summary>
    private static readonly int[] PastVersions = [1, (Commits / 2) + 1, Commits];

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(2);

    private readonly GraphEndpointEngine plain = workshop.Copy();
    private readonly GraphEndpointEngine kept = workshop.Copy();

    /// <summary>Prints the report, and says whether both targets for queries are met.</summary>
    public bool Run()
    {
        kept.RunVerb("update", "--keep-history", "INSERT DATA {}");
        Console.WriteLine($"## {set.Name}\n");
        var isMet = CompareQueries(Commit());
        CompareSpace();
        CompareDrop();
        return isMet;
    }

    /// <summary>Returns the queries with the rows that they had in each past version, as the database without history gave them.</summary>
    private List<List<Query>> Commit()
    {
        var changes = ScatteredChanges.Draw(workshop.DataFile, Commits * ChangesInACommit, workshop.PathOf("changed.nt"));
        using var without = new Client(plain.Serve());
        using var with = new Client(kept.Serve());
        List<List<Query>> answered = [];
        List<(TimeSpan Without, TimeSpan With)> times = [];
        foreach (var update in changes.Updates(ChangesInACommit))
        {
            if (PastVersions.Contains(times.Count + 1))
            {
                answered.Add([.. set.Queries.Select(without.AsAnswered)]);
            }

            times.Add((without.Update(update), with.Update(update)));
        }

        Console.WriteLine($"{Commits} commits of {ChangesInACommit} changes took {Figure(times.Sum(each => each.Without.TotalSeconds))} s "
            + $"without history and {Figure(times.Sum(each => each.With.TotalSeconds))} s with it.\n");
        return answered;
    }

    private bool CompareQueries(List<List<Query>> past)
    {
        using var without = new Client(plain.Serve());
        using var with = new Client(kept.Serve());
        var versions = Array.ConvertAll(PastVersions, number => new Client(kept.Serve() with { ExtraFields = $"&as-of={number}" }));
        var opening = versions.Zip(
            PastVersions, (client, number) => $"{number}: {Figure(client.Run(Query.MatchingNothing).TotalMilliseconds)}");
        Console.WriteLine($"The first query on a version opens it. That took, in ms, for version {string.Join("; ", opening)}.\n");

        var contenders = set.Queries.Select(without.AsAnswered).Select((query, index) => (Func<TimeSpan>[])
        [
            () => without.Run(query),
            () => with.Run(query),
            .. versions.Zip(past, Func<TimeSpan> (client, queries) => () => client.Run(queries[index])),
        ]).ToList();
        contenders.ForEach(each => Turns.Medians(each, leastRounds: 1, WarmUp));
        var medians = contenders.ConvertAll(each => Turns.Medians(each, leastRounds: 11, Budget));
        Array.ForEach(versions, client => client.Dispose());

        WriteHeader(["median in ms", "without history", "with history", .. PastVersions.Select(number => $"version {number}")]);
        foreach (var (query, times) in set.Queries.Zip(medians))
        {
            WriteRow([query.Name, .. times.Select(time => Figure(time))]);
        }

        return Judge("the present, with history over without", medians.ConvertAll(times => times[1] / times[0]), MostPresentRatio)
            & Judge("the slowest past over the present", medians.ConvertAll(times => times[2..].Max() / times[1]), MostPastRatio);
    }

    private bool Judge(string what, List<double> ratios, double most)
    {
        var worst = set.Queries[ratios.IndexOf(ratios.Max())].Name;
        WriteVerdict(
            ratios.Max() <= most,
            $"{what} is at most {most} (geometric mean {Figure(ratios.GeometricMean())}; worst {Figure(ratios.Max())}, {worst})");
        return ratios.Max() <= most;
    }

    /// <summary>The same data under ever shorter histories.</summary>
    private void CompareSpace()
    {
        Array.ForEach([plain, kept], engine => engine.Stop());
        Array.ForEach([plain, kept], engine => engine.RunVerb("compact"));
        Console.WriteLine($"\nCompacted, the database without history has {Figure(Mebibytes(plain.FolderBytes))} MiB.\n");
        WriteHeader("changes kept", "MiB more", "bytes for each");
        for (var commits = Commits; commits >= Commits / 16; commits /= 2)
        {
            kept.RunVerb("forget", "--before", $"{Commits + 1 - commits}");
            var (changes, more) = (commits * ChangesInACommit, kept.FolderBytes - plain.FolderBytes);
            WriteRow($"{changes}", Figure(Mebibytes(more)), Figure((double)more / changes));
        }
    }

    private void CompareDrop()
    {
        var seconds = Array.ConvertAll([plain, kept], engine =>
        {
            engine.RunVerb("load", "--graph", "copy", workshop.DataFile);
            var start = Stopwatch.GetTimestamp();
            engine.RunVerb("update", "DROP GRAPH <urn:graph:copy>");
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        });
        Console.WriteLine($"\nDropping a graph that holds the whole set again took {Figure(seconds[0])} s without history "
            + $"and {Figure(seconds[1])} s with it.");
    }
}
