namespace GraphEndpoint.Terms;

/// <summary>An xsd:dateTime, or the start of an xsd:date, in the proleptic Gregorian calendar with a year zero.</summary>
/// <param name="Instant">Whole seconds since 1970-01-01T00:00:00Z, taking a missing zone for UTC.</param>
/// <param name="Nanoseconds">The fraction of the second.</param>
/// <param name="Zone">Minutes east of UTC, <see cref="NoZone"/> or <see cref="Zulu"/>.</param>
/// <param name="FractionDigits">How many digits of the fraction are written, at most nine.</param>
internal readonly record struct Moment(long Instant, int Nanoseconds, short Zone, byte FractionDigits)
{
    public const short NoZone = short.MinValue;

    /// <summary>UTC written as "Z" and not as "+00:00".</summary>
    public const short Zulu = short.MaxValue;

    public const int MaxZoneMinutes = 14 * 60;
    public const int SecondsPerDay = 86_400;

    // The calendar repeats every 400 years, so the framework's years 2000 to 2399 can stand in for all others.
    private const int YearsPerCycle = 400;
    private const int DaysPerCycle = 146_097;
    private const int CycleStartYear = 2000;
    private const int CycleStartDayNumber = 730_119;
    private const int CycleStartEpochDay = 10_957;

    public bool HasZone => Zone != NoZone;

    public int OffsetMinutes => Zone is NoZone or Zulu ? 0 : Zone;

    public int SecondOfDay => (int)FloorDivide(LocalSeconds, SecondsPerDay).Remainder;

    public (long Year, int Month, int Day) Date
    {
        get
        {
            var epochDay = FloorDivide(LocalSeconds, SecondsPerDay).Quotient;
            var (cycle, dayOfCycle) = FloorDivide(epochDay - CycleStartEpochDay, DaysPerCycle);
            var (year, month, day) = DateOnly.FromDayNumber(CycleStartDayNumber + (int)dayOfCycle);
            return (year + (cycle * YearsPerCycle), month, day);
        }
    }

    /// <summary>Midnight of the same day in the same zone.</summary>
    public Moment StartOfDay => new(Instant - SecondOfDay, 0, Zone, 0);

    private long LocalSeconds => Instant + (OffsetMinutes * 60);

    /// <summary>Counts the days since 1970-01-01; false if the calendar has no such day.</summary>
    public static bool TryGetEpochDay(long year, int month, int day, out long epochDay)
    {
        var (cycle, yearOfCycle) = FloorDivide(year - CycleStartYear, YearsPerCycle);
        var standIn = CycleStartYear + (int)yearOfCycle;
        if (month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(standIn, month))
        {
            epochDay = 0;
            return false;
        }

        var dayOfCycle = new DateOnly(standIn, month, day).DayNumber - CycleStartDayNumber;
        epochDay = CycleStartEpochDay + (cycle * DaysPerCycle) + dayOfCycle;
        return true;
    }

    private static (long Quotient, long Remainder) FloorDivide(long dividend, long divisor)
    {
        var (quotient, remainder) = Math.DivRem(dividend, divisor);
        return remainder < 0 ? (quotient - 1, remainder + divisor) : (quotient, remainder);
    }
}
