using System.Text;
using System.Text.RegularExpressions;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading;

/// <summary>Tells the syntax of a document from its name or its first bytes.</summary>
internal static partial class FormatDetector
{
    private const int SampleSize = 1 << 16;

    public static RdfFormat Detect(RdfSource source, LookaheadStream text)
    {
        if (source.Format is { } given)
        {
            return given;
        }

        var extension = ExtensionOf(source.Name);
        var named = RdfFormats.FromName(extension);

        // These two are in use for more than one syntax.
        var format = named is null || extension is ".owl" or ".xml" ? Sniff(source, text.Peek(SampleSize)) ?? named : named;
        return format ?? throw new GraphEndpointException(
            $"{source.Name}: cannot tell the RDF syntax; name it with --format (nt, nq, ttl, trig, rdfxml, jsonld, n3 or trix)");
    }

    private static string ExtensionOf(string name)
    {
        var extension = Path.GetExtension(name).ToLowerInvariant();
        return extension is ".gz" or ".gzip" or ".xz" or ".bz2" or ".bzip2" or ".zst" or ".zstd"
            ? ExtensionOf(name[..^extension.Length])
            : extension;
    }

    private static RdfFormat? Sniff(RdfSource source, ReadOnlySpan<byte> sample)
    {
        var text = Encoding.UTF8.GetString(sample);
        if (XmlStart().IsMatch(text))
        {
            return TriXRoot().IsMatch(text) ? RdfFormat.TriX
                : text.Contains(Rdf.Namespace, StringComparison.Ordinal) ? RdfFormat.RdfXml
                : null;
        }

        if (JsonStart().IsMatch(text))
        {
            return RdfFormat.JsonLd;
        }

        // N-Quads includes N-Triples, and TriG includes Turtle.
        return IsLineBased(source, sample) ? RdfFormat.NQuads : TriGStart().IsMatch(text) ? RdfFormat.TriG : null;
    }

    private static bool IsLineBased(RdfSource source, ReadOnlySpan<byte> sample)
    {
        var lines = sample.Length < SampleSize ? sample : sample[..(sample.LastIndexOfAny((byte)'\n', (byte)'\r') + 1)];
        var cursor = new TextCursor(source.Name, lines.ToArray(), lines.Length, TextPosition.Start);
        var found = new QuadList();
        try
        {
            new LineParser(cursor, new(source with { Graph = null }, 0), RdfFormat.NQuads).Parse(found);
            return found.Quads.Count > 0;
        }
        catch (SyntaxException)
        {
            return found.Quads.Exists(quad => quad.Graph is not null);
        }
    }

    [GeneratedRegex(@"\A\s*<(\?xml\s|!--|!DOCTYPE\s|[\w.:-]+\s+[\w.:-]+\s*=)")]
    private static partial Regex XmlStart();

    [GeneratedRegex(@"<(\w+:)?TriX\s", RegexOptions.IgnoreCase)]
    private static partial Regex TriXRoot();

    [GeneratedRegex("""\A\s*(\{\s*("|\}\s*\z)|\[\s*(\{|\]\s*\z))""")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"\A(?>\s+|#[^\r\n]*)*(\z|[<\[({]|_:|@?(prefix|base)\b|graph\b)", RegexOptions.IgnoreCase)]
    private static partial Regex TriGStart();
}
