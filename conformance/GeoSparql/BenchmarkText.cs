using System.Security;
using System.Xml;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;
using GraphEndpoint.Verification;

namespace GraphEndpoint.Conformance.GeoSparql;

/// <summary>An answer as the benchmark compares it: columns and rows in order, and terms as text.</summary>
internal static class BenchmarkText
{
    public static string Of(Answer answer) =>
        string.Join('\n', answer.Rows.Select(row => string.Join('\t', row.Select(Of))).Prepend(string.Join('\t', answer.Variables)));

    private static string Of(Term? term) => term switch
    {
        Literal { Datatype: Geo.WktLiteral } wkt => new Literal(Squeeze(wkt.LexicalForm), wkt.Datatype).ToString(),
        Literal { Datatype: Geo.GmlLiteral } gml => new Literal(Canonical(gml.LexicalForm), gml.Datatype).ToString(),
        _ => term?.ToString() ?? "",
    };

    private static string Squeeze(string wkt) =>
        wkt.Replace(" ", "", StringComparison.Ordinal).Replace("\n", "", StringComparison.Ordinal).Trim().ToLowerInvariant();

    /// <summary>No more is ignored than by Canonical XML. What is not well-formed stays as it is.</summary>
    private static string Canonical(string xml)
    {
        try
        {
            using var reader = XmlReader.Create(new StringReader(xml), new() { IgnoreComments = true });
            var document = new XmlDocument { PreserveWhitespace = true };
            document.Load(reader);
            return Canonical(document.DocumentElement!);
        }
        catch (XmlException)
        {
            return xml;
        }
    }

    private static string Canonical(XmlNode node)
    {
        if (node is not XmlElement element)
        {
            return node is XmlCharacterData text ? SecurityElement.Escape(text.Data) : node.OuterXml;
        }

        var attributes = element.Attributes.Cast<XmlAttribute>()
            .Select(each => $" {each.Name}='{SecurityElement.Escape(each.Value)}'")
            .Order(StringComparer.Ordinal);
        var content = element.ChildNodes.Cast<XmlNode>().Select(Canonical);
        return $"<{element.Name}{string.Concat(attributes)}>{string.Concat(content)}</{element.Name}>";
    }
}
