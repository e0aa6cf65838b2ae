using System.Text;

namespace GraphEndpoint.Terms;

/// <summary>A point on the time line, as periods see it: a date means its first instant, and a missing zone UTC.</summary>
internal readonly record struct Instant(long Seconds, int Nanoseconds)
{
    public static Instant Of(DateTimeOffset time) =>
        new(time.ToUnixTimeSeconds(), (int)(time.UtcTicks % TimeSpan.TicksPerSecond * TimeSpan.NanosecondsPerTick));

    /// <summary>Null for a term that is no well-formed date or dateTime.</summary>
    public static Instant? Of(TermId id, ITermDecoder decoder)
    {
        if (id.IsInline)
        {
            return id.Tag is TermTag.Date or TermTag.DateTime ? Of(InlineValues.DecodeMoment(id)) : null;
        }

        return decoder.Decode(id).ToTerm() is Literal { Datatype: Xsd.Date or Xsd.DateTime } literal
            ? Read(literal.LexicalForm, hasTime: literal.Datatype == Xsd.DateTime)
            : null;
    }

    /// <summary>Reads a date or dateTime that a user has typed.</summary>
    public static Instant Parse(string text)
    {
        var iso = Mend(text);
        return Read(iso, hasTime: iso.Contains('T', StringComparison.Ordinal))
            ?? throw new GraphEndpointException($"'{text}' is neither a date such as 1963-11-22 nor a time such as 1963-11-22T18:30:00Z");
    }

    /// <summary>In a typed time, a space stands for the T, or for a plus that a URL has lost.</summary>
    public static string Mend(string text) =>
        string.Concat(text.Trim().Select((letter, place) => letter != ' ' ? letter : place <= "yyyy-MM-dd".Length ? 'T' : '+'));

    public bool IsBefore(Instant other) => (Seconds, Nanoseconds).CompareTo((other.Seconds, other.Nanoseconds)) < 0;

    private static Instant Of(Moment moment) => new(moment.Instant, moment.Nanoseconds);

    private static Instant? Read(string text, bool hasTime) =>
        MomentText.TryParse(Encoding.UTF8.GetBytes(text), hasTime, out var moment) ? Of(moment) : null;
}
