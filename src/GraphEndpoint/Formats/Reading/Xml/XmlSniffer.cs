using System.Xml;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading.Xml;

/// <summary>Tells from the start of an XML document whether it is RDF.</summary>
internal static class XmlSniffer
{
    private const long MostEntityCharacters = 1 << 20;

    /// <summary>RDF/XML, TriX or a graph of vertices; null for a web page, which is seldom what was meant to be loaded.</summary>
    public static RdfFormat? Sniff(string start, out bool hasRoot)
    {
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = null,
            MaxCharactersFromEntities = MostEntityCharacters,
        };
        hasRoot = false;
        try
        {
            using var reader = XmlReader.Create(new StringReader(start), settings);
            hasRoot = reader.MoveToContent() == XmlNodeType.Element;
            return reader.LocalName.ToUpperInvariant() switch
            {
                "HTML" => null,
                "TRIX" => RdfFormat.TriX,
                _ => IsRdf(reader) ? RdfFormat.RdfXml : RdfFormat.XmlGraph,
            };
        }
        catch (XmlException)
        {
            // The sample ends here, or has a mistake that the real reader will report.
            return hasRoot ? RdfFormat.XmlGraph
                : start.Contains("<html", StringComparison.OrdinalIgnoreCase) ? null
                : start.Contains(Rdf.Namespace, StringComparison.Ordinal) ? RdfFormat.RdfXml
                : RdfFormat.XmlGraph;
        }
    }

    /// <summary>RDF/XML may leave out rdf:RDF. Where that comes later, as in SVG, the RDF is only an island in other XML.</summary>
    private static bool IsRdf(XmlReader reader)
    {
        do
        {
            if (reader.NodeType != XmlNodeType.Element)
            {
                continue;
            }

            if (reader.LocalName == "RDF" && (reader.Depth == 0 || reader.NamespaceURI == Rdf.Namespace))
            {
                return reader.Depth == 0;
            }

            // Every element of RDF/XML has a namespace.
            var isQualified = reader.NamespaceURI.Length > 0;
            if (!isQualified || UsesRdfNamespace(reader))
            {
                return isQualified;
            }
        }
        while (reader.Read());

        return false;
    }

    private static bool UsesRdfNamespace(XmlReader reader)
    {
        while (reader.NamespaceURI != Rdf.Namespace)
        {
            if (!reader.MoveToNextAttribute())
            {
                return false;
            }
        }

        return true;
    }
}
