using System.Buffers;
using System.Text;
using GraphEndpoint.Functions;
using GraphEndpoint.Storage.Periods;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Planning.Periods;

/// <summary>Turns what a period is compared with into ticks.</summary>
/// <remarks>No end that passes a comparison with the value is before these ticks, and no start that does is after them.</remarks>
internal static class PeriodWindows
{
    private const string FirstDay = "0001-01-01";
    private const long WidestZone = Moment.MaxZoneMinutes / 60 * Ticks.PerHour;

    /// <summary>Meets only the periods that are open, as those with other values than dates are.</summary>
    private static readonly Period Timeless = new(Ticks.Latest, Ticks.Earliest);

    public static Period Around(in Value value) => value.Kind switch
    {
        ValueKind.Date or ValueKind.DateTime => new(Ticks.Of(value.Moment), Ticks.Of(value.Moment)),
        ValueKind.String => AroundText(value.Text),

        // Where a BIND fails, something else may give its variable a value.
        ValueKind.Error => Period.Always,
        _ => Timeless,
    };

    /// <summary>For the text of a moment in its canonical spelling.</summary>
    public static Period AroundTextOf(in Moment moment) =>
        moment.Date.Year is >= 1 and <= 9999 ? AroundDay(moment.StartOfDay.Instant + (moment.OffsetMinutes * 60)) : Period.Always;

    /// <summary>Dates with years of four digits are in the order of their text, up to the day. A year or a month is filled up.</summary>
    private static Period AroundText(string text)
    {
        Span<byte> day = stackalloc byte[FirstDay.Length];
        Encoding.ASCII.GetBytes(FirstDay, day);
        var head = text.AsSpan(0, Math.Min(text.Length, day.Length));
        var isDay = head.Length is 4 or 7 or 10 && Ascii.FromUtf16(head, day, out _) == OperationStatus.Done;
        return isDay && MomentText.TryParse(day, hasTime: false, out var moment) && moment.Date.Year >= 1
            ? AroundDay(moment.Instant)
            : Period.Always;
    }

    /// <summary>All instants that are written with a day, in any zone.</summary>
    private static Period AroundDay(long midnight)
    {
        var tick = Ticks.Of(new Moment(midnight, 0, Moment.NoZone, 0));
        return new(tick - WidestZone, tick + (24 * Ticks.PerHour) + WidestZone);
    }
}
