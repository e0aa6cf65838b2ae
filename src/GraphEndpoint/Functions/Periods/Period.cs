using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Functions.Periods;

/// <summary>The instants from one date or dateTime up to, and without, another.</summary>
internal readonly struct Period
{
    private const long NanosecondsPerSecond = 1_000_000_000;

    private Period(in Value from, in Value until)
    {
        From = from;
        Until = until;
        Start = from.IsError ? Int128.MinValue : InstantOf(from);
        End = until.IsError ? Int128.MaxValue : InstantOf(until);
    }

    /// <summary>Unbound if the period is open at this end.</summary>
    public Value From { get; }

    /// <inheritdoc cref="From"/>
    public Value Until { get; }

    /// <summary>In nanoseconds. An open end is beyond every date.</summary>
    public Int128 Start { get; }

    /// <inheritdoc cref="Start"/>
    public Int128 End { get; }

    public bool IsEmpty => End <= Start;

    /// <summary>In nanoseconds. All open periods are equally long.</summary>
    public Int128 Length => IsOpen ? Int128.MaxValue : Int128.Max(End - Start, 0);

    public bool IsOpen => From.IsError || Until.IsError;

    /// <summary>Null if an end has a value that is no date or dateTime.</summary>
    public static Period? Of(in Value from, in Value until) => IsEnd(from) && IsEnd(until) ? new(from, until) : null;

    public static Int128 InstantOf(in Value moment) => ((Int128)moment.Moment.Instant * NanosecondsPerSecond) + moment.Moment.Nanoseconds;

    public bool HoldsAt(Int128 instant) => Start <= instant && instant < End;

    public bool Encloses(in Period other) => Start <= other.Start && other.End <= End;

    /// <summary>Without a shared instant it ends where it starts, so that an unbound end always means an open one.</summary>
    public Period Intersect(in Period other)
    {
        var from = other.Start > Start ? other.From : From;
        var common = new Period(from, other.End < End ? other.Until : Until);
        return common.IsEmpty ? new(from, from) : common;
    }

    /// <summary>The shortest period that encloses both. It is spelt the same whichever of the two comes first.</summary>
    public Period Span(in Period other) => new(
        Start == other.Start ? FirstSpelling(From, other.From) : Start < other.Start ? From : other.From,
        End == other.End ? FirstSpelling(Until, other.Until) : End > other.End ? Until : other.Until);

    /// <summary>The one of Allen's relations that holds. None does for an empty period.</summary>
    public PeriodFunction? RelationTo(in Period other) => (Start.CompareTo(other.Start), End.CompareTo(other.End)) switch
    {
        _ when IsEmpty || other.IsEmpty => null,
        _ when End < other.Start => PeriodFunction.Before,
        _ when End == other.Start => PeriodFunction.Meets,
        _ when Start > other.End => PeriodFunction.After,
        _ when Start == other.End => PeriodFunction.MetBy,
        ( < 0, < 0) => PeriodFunction.Overlaps,
        ( < 0, 0) => PeriodFunction.FinishedBy,
        ( < 0, > 0) => PeriodFunction.Contains,
        (0, < 0) => PeriodFunction.Starts,
        (0, 0) => PeriodFunction.Equals,
        (0, > 0) => PeriodFunction.StartedBy,
        ( > 0, < 0) => PeriodFunction.During,
        ( > 0, 0) => PeriodFunction.Finishes,
        ( > 0, > 0) => PeriodFunction.OverlappedBy,
    };

    private static bool IsEnd(in Value value) => value.IsError || value.IsMoment;

    private static Value FirstSpelling(in Value left, in Value right) =>
        left.IsError || left.IsSameTerm(right) || string.CompareOrdinal(left.Text, right.Text) < 0 ? left : right;
}
