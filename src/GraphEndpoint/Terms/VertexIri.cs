using System.Globalization;

namespace GraphEndpoint.Terms;

/// <summary>The IRI of a numbered vertex: a prefix made from its graph's name, then digits that sort in document order.</summary>
internal static class VertexIri
{
    public const int Digits = 10;
    public const long Greatest = 9_999_999_999;

    public static string PrefixIn(Iri graph) => graph.Value + (graph.Value.Contains('#') ? "/" : "#");

    public static Iri Of(string prefix, long number) => new(prefix + number.ToString("D10", CultureInfo.InvariantCulture));

    /// <summary>Null for an IRI that is no vertex's.</summary>
    public static long? NumberOf(ReadOnlySpan<char> iri) =>
        iri.Length > Digits && iri[^(Digits + 1)] is '#' or '/'
        && long.TryParse(iri[^Digits..], NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    /// <summary>The same for UTF-8.</summary>
    public static long? NumberOf(ReadOnlySpan<byte> iri)
    {
        if (iri.Length <= Digits || iri[^(Digits + 1)] is not ((byte)'#' or (byte)'/'))
        {
            return null;
        }

        var number = 0L;
        foreach (var digit in iri[^Digits..])
        {
            if (!char.IsAsciiDigit((char)digit))
            {
                return null;
            }

            number = (10 * number) + (digit - '0');
        }

        return number;
    }
}
