using System.Globalization;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

/// <summary>Names a version of a database, by its number or by a time at which it was the latest.</summary>
public sealed record AsOf
{
    private static readonly string[] TimeFormats = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-ddK"];

    private AsOf(long? number, DateTimeOffset? moment) => (Number, Moment) = (number, moment);

    internal long? Number { get; }

    internal DateTimeOffset? Moment { get; }

    /// <summary>The version with this number.</summary>
    public static AsOf Version(long number) => new(number, null);

    /// <summary>The last version that was committed at or before this time.</summary>
    public static AsOf Time(DateTimeOffset time) => new(null, time);

    /// <summary>Reads a number, or an ISO 8601 date or time. Without a zone it is in UTC, and a date means its first instant.</summary>
    /// <exception cref="GraphEndpointException">The text is neither.</exception>
    public static AsOf Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (long.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            return Version(number);
        }

        var iso = Instant.Mend(text);
        return DateTimeOffset.TryParseExact(iso, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? Time(time)
            : throw new GraphEndpointException($"'{text}' is neither a version number nor a time such as 2026-03-19T12:00:00Z");
    }

    /// <inheritdoc/>
    public override string ToString() => Moment is { } time ? Format(time) : FormattableString.Invariant($"{Number}");

    internal static string Format(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);
}
