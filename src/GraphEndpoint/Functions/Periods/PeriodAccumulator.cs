using System.Runtime.CompilerServices;

namespace GraphEndpoint.Functions.Periods;

/// <summary>ge:coalesce, with the periods of all groups, which are numbered from zero.</summary>
internal sealed class PeriodAccumulator
{
    /// <summary>With the terms of both ends, if they are not inline.</summary>
    private static readonly int BytesPerPeriod = Unsafe.SizeOf<Period>() + 128;

    /// <summary>Null for a group that has had an end which is no date or dateTime.</summary>
    private readonly List<PeriodSet?> sets = [];

    /// <summary>About the most that the periods have taken.</summary>
    public long SizeInBytes { get; private set; }

    public void Add(int group, in Value from, in Value until)
    {
        if (SetOf(group) is not { } set || Period.Of(from, until) is not { } period)
        {
            sets[group] = null;
            return;
        }

        var before = set.Capacity;
        set.Add(period);
        SizeInBytes += (long)(set.Capacity - before) * BytesPerPeriod;
    }

    public Value Result(int group) => SetOf(group) is { } set ? PeriodSet.Spell(set.Maximal) : Value.Error;

    private PeriodSet? SetOf(int group)
    {
        while (sets.Count <= group)
        {
            sets.Add(new());
        }

        return sets[group];
    }
}
