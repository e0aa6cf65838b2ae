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
}
