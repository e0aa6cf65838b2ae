namespace GraphEndpoint.Terms;

/// <summary>
/// Literals held in the 60 payload bits of their id. A literal is inline only if its exact lexical form comes back, and
/// the ids of one tag are in value order. The layouts, from the high bits to the low, are part of the storage format:
/// <code>
/// Boolean    0 or 1, for "false" and "true"
/// Integer    60: value + 2^59
/// Decimal    57: value * 10^7 + 2^56              3: fraction digits written (0 to 7)
/// Date(Time) 51: milliseconds since 1970 + 2^50   2: fraction digits written (0 to 3)   7: zone
/// </code>
/// The milliseconds are those of the instant in UTC (for a date, of its start), taking a missing zone for UTC. The zone is
/// 0 for none, 1 for "Z", and otherwise 58 plus the offset in quarters of an hour.
/// </summary>
internal static class InlineValues
{
    /// <summary>Room for the key of any inline id.</summary>
    public const int MaxKeyLength = 96;

    public const long MinInteger = -IntegerBias;
    public const long MaxInteger = IntegerBias - 1;

    /// <summary>The low bits of a date or dateTime, which tell only how its instant is written.</summary>
    public const int MomentSpellingBits = ZoneBits + FractionBits;

    private const long IntegerBias = 1L << 59;

    private const int ScaleBits = 3;
    private const int MaxScale = (1 << ScaleBits) - 1;
    private const long DecimalBias = 1L << 56;

    private const int ZoneBits = 7;
    private const int FractionBits = 2;
    private const int MaxFractionDigits = (1 << FractionBits) - 1;
    private const long MomentBias = 1L << 50;
    private const int NoZoneCode = 0;
    private const int ZuluCode = 1;
    private const int ZeroOffsetCode = 58;
    private const int MinutesPerZoneStep = 15;
    private const int NanosecondsPerMillisecond = 1_000_000;

    public static ReadOnlySpan<byte> XsdNamespace => "http://www.w3.org/2001/XMLSchema#"u8;

    public static bool TryEncode(TermKey key, out TermId id)
    {
        id = default;
        if (key.Tag != TermTag.TypedLiteral || key.Bytes.Length > MaxKeyLength || !key.Bytes[1..].StartsWith(XsdNamespace))
        {
            return false;
        }

        var rest = key.Bytes[(1 + XsdNamespace.Length)..];
        var separator = rest.IndexOf(TermKey.Separator);
        for (var tag = TermTag.Boolean; tag <= TermTag.DateTime; tag++)
        {
            if (rest[..separator].SequenceEqual(LocalName(tag)))
            {
                return TryEncode(tag, rest[(separator + 1)..], out id);
            }
        }

        return false;
    }

    /// <summary>Encodes a lexical form of the datatype that an inline tag stands for.</summary>
    public static bool TryEncode(TermTag tag, ReadOnlySpan<byte> text, out TermId id)
    {
        id = default;
        switch (tag)
        {
            case TermTag.Boolean:
                id = text.SequenceEqual("true"u8) ? TermId.True : text.SequenceEqual("false"u8) ? TermId.False : default;
                return id.IsBound;
            case TermTag.Integer:
                return DecimalText.TryParseExact(text, out var value, out var digits)
                    && digits == 0
                    && TryEncodeInteger(value, out id);
            case TermTag.Decimal:
                return DecimalText.TryParseExact(text, out var unscaled, out var scale)
                    && TryEncodeDecimal(unscaled, scale, out id);
            default:
                var hasTime = tag == TermTag.DateTime;
                Span<byte> written = stackalloc byte[MomentText.MaxLength];
                return MomentText.TryParse(text, hasTime, out var moment)
                    && text.SequenceEqual(written[..MomentText.Write(moment, hasTime, written)])
                    && TryEncodeMoment(tag, moment, out id);
        }
    }

    /// <summary>Writes the key of an inline id, and returns its length.</summary>
    public static int WriteKey(TermId id, Span<byte> destination)
    {
        var name = LocalName(id.Tag);
        destination[0] = (byte)TermTag.TypedLiteral;
        XsdNamespace.CopyTo(destination[1..]);
        name.CopyTo(destination[(1 + XsdNamespace.Length)..]);
        var length = 1 + XsdNamespace.Length + name.Length;
        destination[length++] = TermKey.Separator;
        return length + WriteText(id, destination[length..]);
    }

    /// <summary>For a value from <see cref="MinInteger"/> to <see cref="MaxInteger"/>.</summary>
    public static TermId OfInteger(long value) => new(TermTag.Integer, (ulong)(value + IntegerBias));

    public static bool TryEncodeInteger(long value, out TermId id)
    {
        id = value is >= MinInteger and <= MaxInteger ? OfInteger(value) : default;
        return id.IsBound;
    }

    public static bool TryEncodeDecimal(long unscaled, int scale, out TermId id)
    {
        id = default;
        if (scale > MaxScale)
        {
            return false;
        }

        var fixedPoint = Math.BigMul(unscaled, DecimalText.PowersOfTen[MaxScale - scale]);
        if (fixedPoint < -DecimalBias || fixedPoint >= DecimalBias)
        {
            return false;
        }

        id = new(TermTag.Decimal, ((ulong)((long)fixedPoint + DecimalBias) << ScaleBits) | (uint)scale);
        return true;
    }

    public static bool TryEncodeMoment(TermTag tag, in Moment moment, out TermId id)
    {
        id = default;
        if (moment.FractionDigits > MaxFractionDigits
            || moment.OffsetMinutes % MinutesPerZoneStep != 0
            || Math.Abs(moment.Instant) >= MomentBias / 1000)
        {
            return false;
        }

        var milliseconds = (moment.Instant * 1000) + (moment.Nanoseconds / NanosecondsPerMillisecond) + MomentBias;
        var zone = moment.Zone switch
        {
            Moment.NoZone => NoZoneCode,
            Moment.Zulu => ZuluCode,
            var minutes => ZeroOffsetCode + (minutes / MinutesPerZoneStep),
        };
        id = new(tag, ((((ulong)milliseconds << FractionBits) | moment.FractionDigits) << ZoneBits) | (uint)zone);
        return true;
    }

    /// <summary>How many low bits of a tag's payload tell only how the value is spelt.</summary>
    public static int SpellingBits(TermTag tag) => tag switch
    {
        TermTag.Decimal => ScaleBits,
        TermTag.Date or TermTag.DateTime => FractionBits + ZoneBits,
        _ => 0,
    };

    /// <summary>How many of an id's low bits tell apart the spellings of one value.</summary>
    public static int SpellingBitsOf(TermTag tag) => tag switch
    {
        TermTag.Decimal => ScaleBits,
        TermTag.Date or TermTag.DateTime => MomentSpellingBits,
        _ => 0,
    };

    /// <summary>The same decimal with as many fraction digits as an id can hold.</summary>
    public static TermId WithAllDigits(TermId number) => new(number.Bits | MaxScale);

    public static bool HasZone(TermId moment) => (moment.Bits & ((1 << ZoneBits) - 1)) != NoZoneCode;

    public static long DecodeInteger(TermId id) => (long)id.Payload - IntegerBias;

    public static (long Unscaled, int Scale) DecodeDecimal(TermId id)
    {
        var scale = (int)(id.Payload & MaxScale);
        return (((long)(id.Payload >> ScaleBits) - DecimalBias) / DecimalText.PowersOfTen[MaxScale - scale], scale);
    }

    public static Moment DecodeMoment(TermId id)
    {
        var zone = (int)(id.Payload & ((1 << ZoneBits) - 1)) switch
        {
            NoZoneCode => Moment.NoZone,
            ZuluCode => Moment.Zulu,
            var code => (short)((code - ZeroOffsetCode) * MinutesPerZoneStep),
        };
        var digits = (byte)((id.Payload >> ZoneBits) & MaxFractionDigits);
        var (seconds, milliseconds) = Math.DivRem((long)(id.Payload >> (ZoneBits + FractionBits)) - MomentBias, 1000);
        if (milliseconds < 0)
        {
            (seconds, milliseconds) = (seconds - 1, milliseconds + 1000);
        }

        return new(seconds, (int)milliseconds * NanosecondsPerMillisecond, zone, digits);
    }

    private static int WriteText(TermId id, Span<byte> destination)
    {
        switch (id.Tag)
        {
            case TermTag.Boolean:
                var word = id == TermId.True ? "true"u8 : "false"u8;
                word.CopyTo(destination);
                return word.Length;
            case TermTag.Integer:
                return DecimalText.Write(DecodeInteger(id), 0, destination);
            case TermTag.Decimal:
                var (unscaled, scale) = DecodeDecimal(id);
                return DecimalText.Write(unscaled, scale, destination);
            default:
                return MomentText.Write(DecodeMoment(id), id.Tag == TermTag.DateTime, destination);
        }
    }

    private static ReadOnlySpan<byte> LocalName(TermTag tag) => tag switch
    {
        TermTag.Boolean => "boolean"u8,
        TermTag.Integer => "integer"u8,
        TermTag.Decimal => "decimal"u8,
        TermTag.Date => "date"u8,
        TermTag.DateTime => "dateTime"u8,
        _ => throw new ArgumentOutOfRangeException(nameof(tag), tag, "Not the tag of an inline value."),
    };
}
