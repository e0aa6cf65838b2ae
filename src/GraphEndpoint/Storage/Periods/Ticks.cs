using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Periods;

/// <summary>The time line of the period index: milliseconds as positive numbers, for dates and dateTimes alike.</summary>
/// <remarks>Rounding and clamping merge instants but never turn two round, so a comparison that holds also holds of the ticks.</remarks>
internal static class Ticks
{
    public const int Bits = 52;

    /// <summary>Before every instant.</summary>
    public const long Earliest = 1;

    /// <summary>After every instant.</summary>
    public const long Latest = (1L << Bits) - 1;

    public const long PerHour = 3600 * PerSecond;

    private const long PerSecond = 1000;
    private const int NanosecondsPerTick = 1_000_000;
    private const long Epoch = 1L << (Bits - 1);

    /// <summary>Inline ids count milliseconds from half as far back.</summary>
    private const long FirstInline = Epoch / 2;

    public static long Of(in Moment moment)
    {
        var seconds = Math.Clamp(moment.Instant, -Epoch, Epoch);
        return Math.Clamp(Epoch + (seconds * PerSecond) + (moment.Nanoseconds / NanosecondsPerTick), Earliest + 1, Latest - 1);
    }

    public static bool IsInlineMoment(TermId id) => id.Tag is TermTag.Date or TermTag.DateTime;

    public static long OfInline(TermId moment) => FirstInline + (long)(moment.Payload >> InlineValues.MomentSpellingBits);

    /// <summary>Null for a term that is no date or dateTime.</summary>
    public static long? Of(TermId id, ITermDecoder decoder)
    {
        if (id.Tag != TermTag.TypedLiteral)
        {
            return IsInlineMoment(id) ? OfInline(id) : null;
        }

        var key = decoder.Decode(id);
        var name = key.Qualifier.StartsWith(InlineValues.XsdNamespace) ? key.Qualifier[InlineValues.XsdNamespace.Length..] : default;
        var hasTime = name.SequenceEqual("dateTime"u8);
        return (hasTime || name.SequenceEqual("date"u8)) && MomentText.TryParse(key.Text, hasTime, out var moment) ? Of(moment) : null;
    }

    /// <summary>The inline dates, or dateTimes, from one tick to another.</summary>
    public static IdRange InlineIds(TermTag tag, long first, long last)
    {
        var (low, high) = (Math.Max(first - FirstInline, 0), Math.Min(last - FirstInline, Epoch - 1));
        const int Shift = InlineValues.MomentSpellingBits;
        return low <= high ? new(new(tag, (ulong)low << Shift), new(tag, ((ulong)(high + 1) << Shift) - 1)) : new(new(tag, 0), default);
    }
}
