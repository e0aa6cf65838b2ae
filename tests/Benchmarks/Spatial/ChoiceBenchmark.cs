using GraphEndpoint.Planning;
using GraphEndpoint.Planning.Spatial;
using GraphEndpoint.Storage;
using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks.Spatial;

/// <summary>Times the planner's choice of spatial operator beside both forced ones, and checks its estimates.</summary>
internal static class ChoiceBenchmark
{
    private const double MostRatio = 1.3;
    private const double MostMedianError = 2;
    private const int LeastRounds = 11;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(0.2);
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(1);

    private static readonly Tuning[] Hints = Array.ConvertAll(
        [SpatialOperator.Auto, SpatialOperator.Index, SpatialOperator.Selection], hint => Tuning.Default with { Spatial = hint });

    private static readonly SpatialStatistics[] Statistics = [SpatialStatistics.None, SpatialStatistics.Tiles, SpatialStatistics.Bundles];

    /// <summary>Prints the report, and says whether the answers agree and the targets are met.</summary>
    public static bool Run(string folder, List<WindowQuery> queries)
    {
        var planning = FirstPlanning.Measure(folder, queries);
        using var database = GeoData.Open(folder);
        using var snapshot = database.Acquire();
        Console.Error.WriteLine("geo: querying");
        var results = queries.ConvertAll(query => Measure(snapshot, query));

        var isChoiceGood = WriteTimes(results);
        var areEstimatesGood = WriteEstimates(results);
        Console.WriteLine(
            $"\nOn a database that has just been opened, the first query takes {Figure(planning.First[0])} ms to parse, rewrite and plan, "
            + $"and the slowest {Figure(planning.First.Max())} ms. All {queries.Count} take {Figure(planning.First.Sum())} ms, "
            + $"and then {Figure(planning.Again.Sum())} ms.");
        return isChoiceGood && areEstimatesGood;
    }

    private static Result Measure(Snapshot snapshot, WindowQuery query)
    {
        var answers = Array.ConvertAll(Hints, hint => query.Answer(snapshot, hint));
        var contenders = Array.ConvertAll(Hints, Func<TimeSpan> (hint) => () => query.TimeAnswering(snapshot, hint));
        Turns.Medians(contenders, leastRounds: 1, WarmUp);
        return new(
            query,
            answers[0].Count,
            answers.All(answer => answer.SequenceEqual(answers[0])),
            query.SpatialSteps(snapshot),
            Turns.Medians(contenders, LeastRounds, Budget),
            Array.ConvertAll(Statistics, kind => query.EstimatedRows(snapshot, Tuning.Default with { SpatialStatistics = kind })));
    }

    private static bool WriteTimes(List<Result> results)
    {
        Console.WriteLine("## geo: the choice of spatial operator, ms\n");
        WriteHeader("query", "class", "rows", "auto", "index", "selection", "auto / better", "auto chose");
        foreach (var result in results)
        {
            var name = result.Agree ? result.Query.Name : $"{result.Query.Name} (ANSWERS DIFFER)";
            var times = result.Times.Select(time => Figure(time));
            WriteRow([name, result.Query.Class, $"{result.Rows:N0}", .. times, Figure(result.Ratio), result.Chosen]);
        }

        var means = Hints.Select((_, hint) => Figure(results.Select(result => result.Times[hint]).GeometricMean()));
        WriteRow(["geometric mean", "", "", .. means, Figure(results.Select(result => result.Ratio).GeometricMean()), ""]);

        var agree = results.TrueForAll(result => result.Agree);
        var worst = results.MaxBy(result => result.Ratio)!;
        WriteVerdict(agree, "every query has the same answer under all three hints");
        WriteVerdict(
            worst.Ratio <= MostRatio,
            $"auto is within {MostRatio} times of the better forced operator (worst {Figure(worst.Ratio)}, {worst.Query.Name})");
        return agree && worst.Ratio <= MostRatio;
    }

    private static bool WriteEstimates(List<Result> results)
    {
        var names = Array.ConvertAll(Statistics, kind => kind.ToString().ToLowerInvariant());
        Console.WriteLine("\n## geo: estimated rows\n");
        WriteHeader(["query", "true", .. names]);
        foreach (var result in results)
        {
            WriteRow([result.Query.Name, $"{result.Rows}", .. result.Estimates.Select(rows => Figure(rows))]);
        }

        Console.WriteLine("\n## geo: q-error\n");
        WriteHeader("statistics", "median", "90th percentile", "worst", "worst in");
        foreach (var (index, kind) in Statistics.Index())
        {
            var errors = results.ConvertAll(result => result.ErrorWith(kind));
            var worst = results[errors.IndexOf(errors.Max())];
            WriteRow(names[index], Figure(errors.Median()), Figure(errors.Percentile(90)), Figure(errors.Max()), worst.Query.Name);
        }

        var isMet = results.Select(result => result.ErrorWith(SpatialStatistics.Bundles)).Median() <= MostMedianError;
        WriteVerdict(isMet, $"with bundles, the median q-error is at most {MostMedianError}");
        return isMet;
    }

    /// <summary>The times are in the order of <see cref="Hints"/>, and the estimates in that of <see cref="Statistics"/>.</summary>
    private sealed record Result(WindowQuery Query, int Rows, bool Agree, string Chosen, double[] Times, double[] Estimates)
    {
        public double Ratio => Times[0] / Times.Skip(1).Min();

        public double ErrorWith(SpatialStatistics kind) => EstimateErrors.QError(Estimates[Array.IndexOf(Statistics, kind)], Rows);
    }
}
