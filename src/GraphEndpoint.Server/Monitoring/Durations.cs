using System.Diagnostics.Metrics;
using System.Globalization;

namespace GraphEndpoint.Server.Monitoring;

/// <summary>A histogram of how long the jobs of each operation took.</summary>
internal sealed class Durations(Meter? meter)
{
    private const string Name = "graph_endpoint_operation_duration_seconds";
    private const string Help = "How long operations ran, sending their results included.";

    private static readonly double[] Bounds = [0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100];
    private static readonly Operation[] Operations = Enum.GetValues<Operation>();

    // The last bucket of an operation has no bound.
    private readonly long[][] buckets = Array.ConvertAll(Operations, _ => new long[Bounds.Length + 1]);
    private readonly long[] ticks = new long[Operations.Length];
    private readonly Histogram<double>? instrument =
        meter?.CreateHistogram(Name, "s", Help, tags: null, new InstrumentAdvice<double> { HistogramBucketBoundaries = Bounds });

    public Metric Metric => new(Name, MetricKind.Histogram, Help, () => Operations.SelectMany(SamplesOf));

    public void Add(Operation operation, TimeSpan elapsed)
    {
        var (seconds, bucket) = (elapsed.TotalSeconds, 0);
        while (bucket < Bounds.Length && seconds > Bounds[bucket])
        {
            bucket++;
        }

        Interlocked.Increment(ref buckets[(int)operation][bucket]);
        Interlocked.Add(ref ticks[(int)operation], elapsed.Ticks);
        if (instrument is { Enabled: true })
        {
            instrument.Record(seconds, new KeyValuePair<string, object?>("operation", Job.NameOf(operation)));
        }
    }

    private IEnumerable<Sample> SamplesOf(Operation operation)
    {
        var label = ("operation", Job.NameOf(operation));
        var count = 0L;
        foreach (var (index, inBucket) in buckets[(int)operation].Index())
        {
            count += inBucket;
            var bound = index < Bounds.Length ? Bounds[index].ToString(CultureInfo.InvariantCulture) : "+Inf";
            yield return new(count, label, ("le", bound)) { Suffix = "_bucket" };
        }

        yield return new(TimeSpan.FromTicks(ticks[(int)operation]).TotalSeconds, label) { Suffix = "_sum" };
        yield return new(count, label) { Suffix = "_count" };
    }
}
