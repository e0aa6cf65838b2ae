using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks.Writes;

/// <summary>Times a set's queries as loaded, after scattered changes, and on the changed data loaded afresh.</summary>
internal static class ChangeBenchmark
{
    private const double MostRatio = 1.3;
    private const int Changes = 100_000;
    private const int ChangesInAnUpdate = 10;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(1.5);

    /// <summary>Prints the report, and says whether every query stayed within 1.3 times.</summary>
    public static bool Run(BenchmarkSet set, Workshop workshop)
    {
        var changedFile = workshop.PathOf("changed.nt");
        var changes = ScatteredChanges.Draw(workshop.DataFile, Changes, changedFile);
        var fresh = workshop.Empty();
        fresh.Load(changedFile);
        File.Delete(changedFile);

        using var loaded = new Client(workshop.Copy().Serve());
        using var changed = new Client(workshop.Copy().Serve());
        using var reloaded = new Client(fresh.Serve());
        var sending = changes.Updates(ChangesInAnUpdate).Sum(update => changed.Update(update).TotalSeconds);

        // The changed database must give as many rows as the fresh load of the same data.
        var queries = set.Queries.Select(query => (Before: query, After: reloaded.AsAnswered(query))).ToList();
        var contenders = queries.ConvertAll(query => new[]
        {
            () => loaded.Run(query.Before), () => changed.Run(query.After), () => reloaded.Run(query.After),
        });
        contenders.ForEach(each => Turns.Medians(each, leastRounds: 1, WarmUp));
        var unmergedBefore = changed.Metric(MetricNames.UnmergedChanges);
        var medians = contenders.ConvertAll(each => Turns.Medians(each, leastRounds: 11, Budget));

        var predicates = changes.Deletions.Concat(changes.Insertions).DistinctBy(triple => triple.Predicate).Count();
        Console.WriteLine($"## {set.Name}\n\n{Changes} changes over {predicates} predicates, {ChangesInAnUpdate} to an update, "
            + $"took {Figure(sending)} s and {changed.Metric(MetricNames.Merges)} merges. Unmerged changes: {unmergedBefore} "
            + $"before the timed runs, {changed.Metric(MetricNames.UnmergedChanges)} after them. Medians in ms.\n");
        return WriteTimes(queries, medians);
    }

    private static bool WriteTimes(List<(Query Before, Query After)> queries, List<double[]> medians)
    {
        WriteHeader("query", "rows", "rows after", "loaded", "changed", "changed and loaded afresh", "changed over loaded");
        var ratios = medians.ConvertAll(times => times[1] / times[0]);
        foreach (var ((before, after), times, ratio) in queries.Zip(medians, ratios))
        {
            WriteRow([before.Name, $"{before.ExpectedRows}", $"{after.ExpectedRows}", .. times.Append(ratio).Select(each => Figure(each))]);
        }

        var worst = queries[ratios.IndexOf(ratios.Max())].Before.Name;
        Console.WriteLine($"\nGeometric mean {Figure(ratios.GeometricMean())}; worst {Figure(ratios.Max())} ({worst}).");
        WriteVerdict(ratios.Max() <= MostRatio, $"every query is at most {MostRatio} times slower");
        return ratios.Max() <= MostRatio;
    }
}
