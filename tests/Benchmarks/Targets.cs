using GraphEndpoint.Benchmarks.Peers;
using GraphEndpoint.Benchmarks.Throughput;
using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks;

/// <summary>Judges the speed targets, which are stated against Virtuoso.</summary>
internal sealed class Targets(Outcome watDiv, Outcome bsbm, Outcome features, List<Rate> rates)
{
    private const string Us = GraphEndpointEngine.Name;
    private const string Peer = VirtuosoEngine.Name;
    private const double MostBytesPerTriple = 20;
    private const double MostSlowdown = 1.25;

    public static readonly string[] EngineNames = [Us, Peer];

    private readonly List<Pair> pairs = [.. new[] { watDiv, bsbm, features }.SelectMany(PairsOf)];
    private bool isAnyMissed;

    /// <summary>Prints the verdicts, and says whether no target was missed.</summary>
    public bool Write()
    {
        var (ours, theirs) = (watDiv.Of(Us)!, watDiv.Of(Peer)!);
        Console.WriteLine("## Targets\n");
        WriteHeader("measure", Us, Peer, "ratio", "target", "verdict");
        WriteRatio($"load {Suite.WatDiv}, s", ours.Load?.Time.TotalSeconds, theirs.Load?.Time.TotalSeconds, 6);
        var loadPeak = ours.Load is { } load ? Mebibytes(load.PeakResidentBytes) : (double?)null;
        var theirLoadPeak = theirs.Load is { } theirLoad ? Mebibytes(theirLoad.PeakResidentBytes) : (double?)null;
        WriteLimit("peak memory of that load, MiB", loadPeak, theirLoadPeak, Mebibytes(GraphEndpointEngine.LoadLimitBytes));
        double triples = watDiv.Input!.Triples;
        WriteLimit("size on disk, bytes a triple", ours.DiskBytes / triples, theirs.DiskBytes / triples, MostBytesPerTriple);
        WriteMean(watDiv, 3);
        WriteMean(features, 3);
        WriteMean(bsbm, 2);
        WriteQuery("WatDiv C3", pairs.Find(pair => pair is { Suite: Suite.WatDiv, Query: "C3" })!, 30);
        WriteQuery("BSBM BI04", pairs.Find(pair => pair is { Suite: Suite.Bsbm, Query: "BI04" })!, 30);
        var worst = pairs.MinBy(pair => pair.Ours.Fault is null ? pair.Ratio ?? double.MaxValue : 0)!;
        WriteQuery($"our worst query, {worst.Query} of {worst.Suite}", worst, 1 / MostSlowdown);
        WriteThroughput(rates.Find(rate => rate.Engine == Us)!, rates.Find(rate => rate.Engine == Peer)!);
        var (ourPeak, theirPeak) = (Mebibytes(ours.ServingPeakBytes), Mebibytes(theirs.ServingPeakBytes));
        WriteRatio($"peak memory when serving {Suite.WatDiv}, MiB", ourPeak, theirPeak, 4);

        var slower = pairs.Where(pair => pair.Ratio < 1 / MostSlowdown).OrderBy(pair => pair.Ratio).ToList();
        if (slower.Count > 0)
        {
            var list = string.Join(", ", slower.Select(pair => $"{pair.Query} ({Figure(1 / pair.Ratio)})"));
            Console.WriteLine($"\nMore than {MostSlowdown} times slower: {list}.");
        }

        return !isAnyMissed;
    }

    private static IEnumerable<Pair> PairsOf(Outcome outcome) => outcome.Suite.Queries.Select((query, index) =>
        new Pair(outcome.Suite.Name, query.Name, outcome.Of(Us)!.Timings[index], outcome.Of(Peer)!.Timings[index]));

    private void WriteMean(Outcome outcome, double least)
    {
        var all = pairs.FindAll(pair => pair.Suite == outcome.Suite.Name);
        var counted = all.FindAll(pair => pair.Ratio is not null);
        var scope = counted.Count == all.Count ? "" : $" ({counted.Count} of {all.Count} queries)";
        WriteRatio(
            $"geometric mean, {outcome.Suite.Name}{scope}, ms",
            counted.Select(pair => pair.OurTime!.Value).GeometricMean(),
            counted.Select(pair => pair.TheirTime!.Value).GeometricMean(),
            least,
            outcome.AreOurAnswersRight);
    }

    private void WriteQuery(string label, Pair pair, double least)
    {
        var remark = pair.Theirs.IsTimeOut ? $" ({Peer} was stopped at the limit)" : "";
        WriteRatio($"{label}{remark}, ms", pair.OurTime, pair.TheirTime, least, isRight: pair.Ours.Fault is null);
    }

    private void WriteThroughput(Rate ours, Rate theirs)
    {
        const double Least = 2;
        var ratio = ours.PerSecond / theirs.PerSecond;
        var isRight = ours.Errors == 0 && ours.Differences(theirs) == 0;
        Write("queries a second, explore mix", ours.PerSecond, theirs.PerSecond, ratio, $"ratio ≥ {Least}", isRight && ratio >= Least);
    }

    private void WriteRatio(string label, double? ours, double? theirs, double least, bool isRight = true)
    {
        var ratio = theirs / ours;
        bool? isMet = isRight && ratio is null ? null : isRight && ratio >= least;
        Write(label, ours, theirs, ratio, $"ratio ≥ {least}", isMet);
    }

    private void WriteLimit(string label, double? ours, double? theirs, double most) =>
        Write(label, ours, theirs, theirs / ours, $"ours ≤ {most}", ours is null ? null : ours <= most);

    private void Write(string label, double? ours, double? theirs, double? ratio, string target, bool? isMet)
    {
        isAnyMissed |= isMet == false;
        var verdict = isMet switch
        {
            true => "met",
            false => "MISSED",
            null => "not measured",
        };
        WriteRow(label, Figure(ours), Figure(theirs), Figure(ratio), target, verdict);
    }

    /// <summary>A query on both engines. The peer's time-out counts as the limit, which is in its favour.</summary>
    private sealed record Pair(string Suite, string Query, Timing Ours, Timing Theirs)
    {
        public double? OurTime => Ours.Fault is null ? Ours.Median.TotalMilliseconds : null;

        public double? TheirTime => Theirs.Fault is null || Theirs.IsTimeOut ? Theirs.Median.TotalMilliseconds : null;

        public double? Ratio => TheirTime / OurTime;
    }
}
