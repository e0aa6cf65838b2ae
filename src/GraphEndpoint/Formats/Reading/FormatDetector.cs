using System.Text;
using System.Text.RegularExpressions;
using GraphEndpoint.Formats.Reading.Xml;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading;

/// <summary>Tells the syntax of a document from its name or its first bytes.</summary>
internal static partial class FormatDetector
{
    public const int SampleSize = 1 << 16;

    /// <summary>How far the root of XML is looked for, behind comments and a DTD.</summary>
    private const int LongestProlog = 1 << 23;

    /// <summary>Never gives <see cref="RdfFormat.Xml"/>, but what that turns out to be.</summary>
    public static RdfFormat Detect(RdfSource source, DocumentInput input)
    {
        var extension = FileNames.ExtensionOf(source.Name);
        var named = source.Format ?? RdfFormats.FromName(extension);

        // These two are in use for more than one syntax.
        var isOwl = source.Format is null && extension == ".owl";
        if (named is { } certain and not RdfFormat.Xml && !isOwl)
        {
            return certain;
        }

        var sample = input.Text.Peek(SampleSize);
        var start = Encoding.UTF8.GetString(sample);
        var isXml = XmlStart().IsMatch(start) || (named == RdfFormat.Xml && BareTag().IsMatch(start));
        var format = isXml ? null : Sniff(source, sample, start);
        format ??= isXml || named == RdfFormat.Xml ? SniffXml(source, input, start) : named;

        // An ontology that is no RDF is an error, and no graph of vertices.
        return isOwl && format == RdfFormat.XmlGraph ? RdfFormat.RdfXml : format ?? throw new GraphEndpointException(
            $"{source.Name}: cannot tell the RDF syntax; name it with --format (nt, nq, ttl, trig, rdfxml, jsonld, n3, trix or xml)");
    }

    private static RdfFormat SniffXml(RdfSource source, DocumentInput input, string start)
    {
        var format = XmlSniffer.Sniff(start, out var hasRoot);
        if (!hasRoot && input.Text.Peek(SampleSize).Length == SampleSize)
        {
            input.Preview(() =>
            {
                var sample = new byte[LongestProlog];
                var length = input.Text.ReadAtLeast(sample, sample.Length, throwOnEndOfStream: false);
                format = XmlSniffer.Sniff(Encoding.UTF8.GetString(sample, 0, length), out _);
            });
        }

        return format ?? throw new GraphEndpointException(
            $"{source.Name}: this is a web page, perhaps an error page; if it is XHTML and meant to be loaded, give --format xml-graph");
    }

    private static RdfFormat? Sniff(RdfSource source, ReadOnlySpan<byte> sample, string text)
    {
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

    /// <summary>A tag without attributes could also be an IRI, so one of the first must be closed.</summary>
    [GeneratedRegex(@"\A\s*(<\?xml[\s-]|<!--|<!(?i:DOCTYPE)\s|(?><[\w.-]+>[^<]*){0,20}?<([\w.:-]+)(\s+[\w.:-]+\s*=|>[^<]*</\2>))")]
    private static partial Regex XmlStart();

    /// <summary>Also nothing at all, and UTF-16 without a byte order mark.</summary>
    [GeneratedRegex(@"\A\s*(\z|<[?\0]|<[\w.-]+\s*(/?>|\z))")]
    private static partial Regex BareTag();

    [GeneratedRegex("""\A\s*(\{\s*("|\}\s*\z)|\[\s*(\{|\]\s*\z))""")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"\A(?>\s+|#[^\r\n]*)*(\z|[<\[({]|_:|@?(prefix|base)\b|graph\b)", RegexOptions.IgnoreCase)]
    private static partial Regex TriGStart();
}
