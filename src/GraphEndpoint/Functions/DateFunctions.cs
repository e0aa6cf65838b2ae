using System.Text;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Functions;

/// <summary>The functions on dates and times that do more than read a field.</summary>
internal static class DateFunctions
{
    /// <summary>In UTC and to the millisecond, which fits an inline id.</summary>
    public static Value OfClock(DateTimeOffset time) =>
        Value.OfMoment(ValueKind.DateTime, new(time.ToUnixTimeSeconds(), time.Millisecond * 1_000_000, Moment.Zulu, 3));

    public static Value Seconds(Moment moment)
    {
        Int128 nanoseconds = (moment.SecondOfDay % 60 * 1_000_000_000L) + moment.Nanoseconds;
        return Value.OfExact(ValueKind.Decimal, new ExactNumber(nanoseconds, 9).Trim(minimumScale: 0));
    }

    public static Value Timezone(Moment moment)
    {
        if (!moment.HasZone)
        {
            return Value.Error;
        }

        var duration = Math.DivRem(Math.Abs(moment.OffsetMinutes), 60) switch
        {
            (0, 0) => "PT0S",
            (var hours, 0) => $"PT{hours}H",
            (0, var minutes) => $"PT{minutes}M",
            var (hours, minutes) => $"PT{hours}H{minutes}M",
        };
        return Value.Of(new Literal(moment.OffsetMinutes < 0 ? "-" + duration : duration, Xsd.DayTimeDuration));
    }

    public static Value Tz(Moment moment)
    {
        Span<byte> text = stackalloc byte[MomentText.MaxLength];
        return Value.OfText(Encoding.ASCII.GetString(text[..MomentText.WriteZone(moment, text)]));
    }
}
