using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks.Xml;

/// <summary>Times descendant joins on a generated document: with the reachability encodings, without them, and in BaseX.</summary>
internal sealed class XmlBenchmark(WorkFolder work, TimeSpan limit)
{
    private const int LeastElements = 1000;
    private const double LeastGain = 10;
    private const string Off = "encoding off";

    /// <summary>Prints the report, and says whether the answers agree and the targets are met.</summary>
    public bool Run(int elements, bool skipLoad)
    {
        if (elements < LeastElements || limit <= TimeSpan.Zero || limit > HttpConnection.DefaultTimeLimit)
        {
            var most = HttpConnection.DefaultTimeLimit.TotalSeconds;
            throw new BenchmarkException($"xml takes at least {LeastElements} --elements, and a --time-limit from 1 to {most}.");
        }

        BaseXSession.CheckInstalled();
        var loads = new XmlLoads(work.Command, work.PathOf($"xml-{elements}"));
        if (skipLoad && !Directory.Exists(loads.BaseXFolder))
        {
            throw new BenchmarkException($"{loads.BaseXFolder} holds no database; run once without --skip-load.");
        }

        Console.WriteLine($"## xml, {elements:N0} elements\n");
        var isBounded = skipLoad || loads.Run(elements);
        using var engine = new GraphEndpointEngine(work.Command, loads.OurFolder);
        var ours = Measure(GraphEndpointEngine.Name, () => new SparqlSession(engine));
        var ourPeak = engine.PeakResidentBytes;
        var off = Measure(Off, () => new SparqlSession(engine, "&indexes=-reachability"));
        var baseX = Measure(BaseXSession.Name, () => new BaseXSession(loads.BaseXFolder));

        WriteTimes(ours, off, baseX);
        Console.WriteLine($"\nOur server's peak memory with the encoding was {Figure(Mebibytes(ourPeak))} MiB.");
        var areRight = WriteFaults(ours, off, baseX);
        var isFast = MeanRatio(off, ours) >= LeastGain;
        WriteVerdict(isFast, $"in the geometric mean, the joins are at least {LeastGain} times as fast as with the encoding off");
        return isBounded && areRight && isFast;
    }

    private static void WriteTimes(Series ours, Series off, Series baseX)
    {
        WriteHeader("join", "XQuery", "answer", $"{ours.Name}, ms", $"{off.Name}, ms", "ratio", $"{baseX.Name}, ms", "ratio");
        foreach (var (index, join) in DescendantJoin.All.Index())
        {
            var our = ours.Warm[index];
            var answer = our.Values switch { null => "–", [var value] => value, var values => $"{values.Count} rows" };
            string[] times = [Time(our), .. Beside(off.Warm[index], our), .. Beside(baseX.Warm[index], our)];
            WriteRow([join.Name, $"`{join.XQuery}`", answer, .. times]);
        }

        string Mean(Series series) => Figure(series.Warm.Select(result => result.Milliseconds).OfType<double>().GeometricMean());
        string[] Means(Series other) => [Mean(other), Figure(MeanRatio(other, ours))];
        WriteRow(["geometric mean", "", "", Mean(ours), .. Means(off), .. Means(baseX)]);
        var first = $"{DescendantJoin.All[0].Name}, first in its process";
        WriteRow([first, "", "", Time(ours.Cold), .. Beside(off.Cold, ours.Cold), .. Beside(baseX.Cold, ours.Cold)]);
    }

    /// <summary>Says whether we gave every answer, and each was confirmed by one of the others and contradicted by neither.</summary>
    private static bool WriteFaults(Series ours, params Series[] others)
    {
        var areRight = true;
        foreach (var (index, join) in DescendantJoin.All.Index())
        {
            foreach (var series in others.Prepend(ours).Where(series => series.Warm[index].Values is null))
            {
                Console.WriteLine($"\n{join.Name}, {series.Name}: {series.Warm[index].Timing.Fault}");
            }

            var answering = others.Where(series => series.Warm[index].Values is not null).ToList();
            if (ours.Warm[index].Values is not { } values || answering is [])
            {
                areRight = false;
                continue;
            }

            foreach (var other in answering.Where(series => !values.SequenceEqual(series.Warm[index].Values!)))
            {
                Console.WriteLine($"\nWRONG: {join.Name} is {Summary(values)}, but for {other.Name} {Summary(other.Warm[index].Values!)}");
                areRight = false;
            }
        }

        WriteVerdict(areRight, "each of our answers equals all others that were given, which is at least one");
        return areRight;
    }

    private static string Summary(List<string> values) => $"{values.Count} rows ({string.Join(", ", values.Take(3))})";

    private static string Time(JoinResult result) => (result.Timing.IsTimeOut ? "> " : "") + Figure(result.Milliseconds);

    private static string[] Beside(JoinResult other, JoinResult ours) =>
        [Time(other), (other.Timing.IsTimeOut ? "> " : "") + Figure(Ratio(other, ours))];

    private static double? Ratio(JoinResult other, JoinResult ours) => other.Milliseconds / ours.Milliseconds;

    private static double? MeanRatio(Series other, Series ours) => other.Warm.Zip(ours.Warm, Ratio).OfType<double>().GeometricMean();

    private Series Measure(string name, Func<IJoinSession> open)
    {
        Console.Error.WriteLine($"xml: querying, {name}");
        using var session = open();
        var cold = new JoinTimer(session, HttpConnection.DefaultTimeLimit).MeasureOnce(DescendantJoin.All[0]);
        return new(name, cold, new JoinTimer(session, limit).Measure(DescendantJoin.All));
    }

    private sealed record Series(string Name, JoinResult Cold, List<JoinResult> Warm);
}
