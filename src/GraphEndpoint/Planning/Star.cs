using System.Numerics;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage.Statistics;

namespace GraphEndpoint.Planning;

/// <summary>The join of some patterns on one variable alone.</summary>
/// <param name="Rows">Its rows.</param>
/// <param name="Distinct">The variable's values among them.</param>
/// <param name="Domain">From how many values those are taken to be drawn.</param>
/// <param name="LogSelectivity">The logarithm of its share of the patterns' cross product.</param>
internal sealed record StarJoin(double Rows, double Distinct, double Domain, double LogSelectivity);

/// <summary>The ends at which patterns have one variable. It joins any of them by looking up one end's sample in the others.</summary>
internal sealed class Star(Variable variable, DataStatistics statistics)
{
    /// <summary>Stars of up to so many ends remember their joins in an array.</summary>
    private const int MostEndsInArray = 10;

    /// <summary>Ordered by <see cref="PatternEnd.Precedes"/>, so that the first end of any subset drives its join.</summary>
    private readonly List<Arm> arms = [];
    private StarJoin?[]? fewJoins;
    private Dictionary<ulong, StarJoin>? manyJoins;

    public Variable Variable => variable;

    /// <summary>The patterns that have the variable.</summary>
    public ulong Triples { get; private set; }

    /// <summary>All ends must be added before a join is asked for.</summary>
    public void Add(int triple, PatternEnd end)
    {
        var index = arms.Count;
        while (index > 0 && end.Precedes(arms[index - 1].End))
        {
            index--;
        }

        arms.Insert(index, new(triple, end));
        Triples |= 1UL << triple;
    }

    /// <summary>The pattern that would drive the join of a subset.</summary>
    public int FirstOf(ulong subset) => ArmIn(subset).Triple;

    public PatternEnd EndOf(int triple) => ArmIn(1UL << triple).End;

    /// <summary>At least one pattern of the subset must have the variable.</summary>
    public StarJoin JoinOf(ulong subset)
    {
        var chosen = 0UL;
        for (var index = 0; index < arms.Count; index++)
        {
            chosen |= ((subset >> arms[index].Triple) & 1) << index;
        }

        if (arms.Count <= MostEndsInArray)
        {
            return (fewJoins ??= new StarJoin?[1 << arms.Count])[chosen] ??= Estimate(chosen);
        }

        return (manyJoins ??= []).TryGetValue(chosen, out var join) ? join : manyJoins[chosen] = Estimate(chosen);
    }

    private Arm ArmIn(ulong subset)
    {
        var index = 0;
        while (((subset >> arms[index].Triple) & 1) == 0)
        {
            index++;
        }

        return arms[index];
    }

    private StarJoin Estimate(ulong chosen)
    {
        var driver = arms[BitOperations.TrailingZeroCount(chosen)];
        var (rows, keyShare, domain, logSelectivity) = (driver.End.Rows, 1.0, driver.End.Domain, 0.0);
        var sampled = 0UL;
        for (var rest = chosen & (chosen - 1); rest != 0; rest &= rest - 1)
        {
            var index = BitOperations.TrailingZeroCount(rest);
            var partner = arms[index].End;
            double fanOut;
            if (partner.Column is not null && driver.End.Column is { } column)
            {
                var overlap = (driver.Overlaps ??= new Overlap?[arms.Count])[index] ??= statistics.OverlapOf(column, partner.Column);
                fanOut = overlap.FanOut * partner.DegreeScale;
                keyShare *= overlap.KeyShare;
                sampled |= overlap.Lifts is null ? 0 : 1UL << index;
            }
            else
            {
                // Without a sample, the smaller of two domains is taken to lie within the larger.
                fanOut = partner.Rows / Math.Max(domain, partner.Domain);
                keyShare *= Math.Min(1, partner.Distinct / Math.Max(domain, partner.Domain));
            }

            rows = Math.Min(rows * fanOut, Cardinality.MostRows);
            domain = Math.Min(domain, partner.Domain);
            logSelectivity += partner.Rows > 0 ? Math.Log(fanOut / partner.Rows) : 0;
        }

        var (rowLift, keyLift) = BitOperations.PopCount(sampled) > 1 ? CorrelationOf(driver, sampled) : (1, 1);
        var distinct = driver.End.Distinct * Math.Min(1, keyShare * keyLift);
        return new(rows * rowLift, Math.Min(distinct, rows * rowLift), Math.Max(distinct, domain), logSelectivity + Math.Log(rowLift));
    }

    /// <summary>How many times as many rows and keys the partners have in common as they would if they were independent.</summary>
    private (double Rows, double Keys) CorrelationOf(Arm driver, ulong partners)
    {
        var sample = driver.Sample ??= statistics.SampleOf(driver.End.Column!);
        Span<float> joint = stackalloc float[sample.Keys.Length];
        sample.Weights.CopyTo(joint);
        var independentShare = 1.0;
        for (var rest = partners; rest != 0; rest &= rest - 1)
        {
            var overlap = driver.Overlaps![BitOperations.TrailingZeroCount(rest)]!;
            SampleMath.Multiply(joint, overlap.Lifts!);
            independentShare *= overlap.KeyShare;
        }

        var (rows, keyShare) = SampleMath.Total(joint, sample.KeyShares);
        if (rows > 0)
        {
            return (Math.Min(rows / driver.End.Column!.Count, Cardinality.MostRows), keyShare / Math.Max(independentShare, 1e-100));
        }

        var lift = Math.Min(1, Overlap.UnseenMatches / sample.Keys.Length / independentShare);
        return (lift, lift);
    }

    private sealed record Arm(int Triple, PatternEnd End)
    {
        public KeySample? Sample { get; set; }

        /// <summary>By the partner's place among the arms.</summary>
        public Overlap?[]? Overlaps { get; set; }
    }
}
