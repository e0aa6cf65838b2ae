namespace GraphEndpoint.Terms;

/// <summary>Reads and writes the lexical forms of xsd:dateTime and xsd:date, in UTF-8.</summary>
internal static class MomentText
{
    public const int MaxLength = 48;

    /// <summary>The most that keeps the seconds within a long.</summary>
    private const int MaxYearDigits = 11;
    private const int MaxFractionDigits = 9;

    /// <summary>Digits of the fraction beyond nanoseconds are checked and dropped.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, bool hasTime, out Moment moment)
    {
        moment = default;
        if (!TryReadDate(ref text, out var epochDay) || (hasTime && !TryReadTime(ref text, out moment)))
        {
            return false;
        }

        if (!TryReadZone(text, out var zone))
        {
            return false;
        }

        moment = moment with { Zone = zone };
        moment = moment with { Instant = moment.Instant + (epochDay * Moment.SecondsPerDay) - (moment.OffsetMinutes * 60) };
        return true;
    }

    public static int Write(in Moment moment, bool hasTime, Span<byte> destination)
    {
        var rest = destination;
        var (year, month, day) = moment.Date;
        if (year < 0)
        {
            Put(ref rest, '-');
        }

        year = Math.Abs(year);
        PutDigits(ref rest, year, Math.Max(4, DecimalText.CountDigits((ulong)year)));
        PutField(ref rest, '-', month);
        PutField(ref rest, '-', day);
        if (hasTime)
        {
            PutTime(ref rest, moment);
        }

        return destination.Length - rest.Length + WriteZone(moment, rest);
    }

    public static int WriteZone(in Moment moment, Span<byte> destination)
    {
        var rest = destination;
        if (moment.Zone == Moment.Zulu)
        {
            Put(ref rest, 'Z');
        }
        else if (moment.HasZone)
        {
            PutField(ref rest, moment.Zone < 0 ? '-' : '+', Math.Abs(moment.Zone) / 60);
            PutField(ref rest, ':', Math.Abs(moment.Zone) % 60);
        }

        return destination.Length - rest.Length;
    }

    private static bool TryReadDate(ref ReadOnlySpan<byte> text, out long epochDay)
    {
        epochDay = 0;
        var isNegative = Skip(ref text, '-');
        var digits = ReadDigits(ref text);
        if (digits.Length is < 4 or > MaxYearDigits || (digits.Length > 4 && digits[0] == '0'))
        {
            return false;
        }

        var year = ValueOf(digits);
        return TryReadField(ref text, '-', out var month)
            && TryReadField(ref text, '-', out var day)
            && Moment.TryGetEpochDay(isNegative ? -year : year, month, day, out epochDay);
    }

    private static bool TryReadTime(ref ReadOnlySpan<byte> text, out Moment time)
    {
        time = default;
        if (!TryReadField(ref text, 'T', out var hour)
            || !TryReadField(ref text, ':', out var minute)
            || !TryReadField(ref text, ':', out var second))
        {
            return false;
        }

        var hasFraction = Skip(ref text, '.');
        var fraction = hasFraction ? ReadDigits(ref text) : default;
        var kept = fraction[..Math.Min(fraction.Length, MaxFractionDigits)];
        var nanoseconds = ValueOf(kept) * DecimalText.PowersOfTen[MaxFractionDigits - kept.Length];
        time = new((hour * 3600) + (minute * 60) + second, (int)nanoseconds, Moment.NoZone, (byte)kept.Length);

        var isEndOfDay = hour == 24 && minute == 0 && second == 0 && !fraction.ContainsAnyExcept((byte)'0');
        return !(hasFraction && fraction.IsEmpty) && (isEndOfDay || (hour < 24 && minute < 60 && second < 60));
    }

    private static bool TryReadZone(ReadOnlySpan<byte> text, out short zone)
    {
        zone = text.IsEmpty ? Moment.NoZone : Moment.Zulu;
        if (text is [] or [(byte)'Z'])
        {
            return true;
        }

        var sign = text[0] == '-' ? '-' : '+';
        if (!TryReadField(ref text, sign, out var hours) || !TryReadField(ref text, ':', out var minutes))
        {
            return false;
        }

        var offset = (hours * 60) + minutes;
        zone = (short)(sign == '-' ? -offset : offset);
        return text.IsEmpty && minutes < 60 && offset <= Moment.MaxZoneMinutes;
    }

    /// <summary>Reads a separator and two digits.</summary>
    private static bool TryReadField(ref ReadOnlySpan<byte> text, char separator, out int value)
    {
        if (text.Length < 3 || text[0] != separator || !char.IsAsciiDigit((char)text[1]) || !char.IsAsciiDigit((char)text[2]))
        {
            value = 0;
            return false;
        }

        value = ((text[1] - '0') * 10) + text[2] - '0';
        text = text[3..];
        return true;
    }

    private static bool Skip(ref ReadOnlySpan<byte> text, char expected)
    {
        var isThere = text.StartsWith((byte)expected);
        text = isThere ? text[1..] : text;
        return isThere;
    }

    private static ReadOnlySpan<byte> ReadDigits(scoped ref ReadOnlySpan<byte> text)
    {
        var end = text.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        var digits = end < 0 ? text : text[..end];
        text = text[digits.Length..];
        return digits;
    }

    private static long ValueOf(ReadOnlySpan<byte> digits)
    {
        var value = 0L;
        foreach (var digit in digits)
        {
            value = (value * 10) + digit - '0';
        }

        return value;
    }

    private static void PutTime(ref Span<byte> rest, in Moment moment)
    {
        var second = moment.SecondOfDay;
        PutField(ref rest, 'T', second / 3600);
        PutField(ref rest, ':', second / 60 % 60);
        PutField(ref rest, ':', second % 60);
        if (moment.FractionDigits > 0)
        {
            var unit = DecimalText.PowersOfTen[MaxFractionDigits - moment.FractionDigits];
            Put(ref rest, '.');
            PutDigits(ref rest, moment.Nanoseconds / unit, moment.FractionDigits);
        }
    }

    private static void PutField(ref Span<byte> rest, char separator, int value)
    {
        Put(ref rest, separator);
        PutDigits(ref rest, value, 2);
    }

    private static void Put(ref Span<byte> rest, char character)
    {
        rest[0] = (byte)character;
        rest = rest[1..];
    }

    private static void PutDigits(ref Span<byte> rest, long value, int count)
    {
        DecimalText.WriteDigits((ulong)value, rest[..count]);
        rest = rest[count..];
    }
}
