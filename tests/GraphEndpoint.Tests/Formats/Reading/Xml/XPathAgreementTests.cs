using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.XPath;
using GraphEndpoint.Formats;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Formats.Reading.Xml;

/// <summary>The axes give what System.Xml's XPath gives, apart from the nodes that have no vertex.</summary>
public sealed class XPathAgreementTests : IDisposable
{
    private const int SamplesOfEachKind = 4;

    /// <summary>The other axes have too many pairs in a real document to go through them all.</summary>
    private static readonly string[] ShortAxes =
        ["self", "child", "attribute", "namespace", "parent", "descendant", "descendant-or-self", "ancestor", "ancestor-or-self"];

    private readonly XmlDatabase data = new();

    public void Dispose() => data.Dispose();

    [SharedTheory]
    [InlineData("dblp-excerpt.xml")]
    [InlineData("faust.tei.xml")]
    [InlineData("j_caesar.xml")]
    [InlineData("mondial.xml.gz")]
    public void Real_documents_agree_along_each_axis(string name)
    {
        var (nodes, prefix) = Load(Path.Combine(Folders.Shared, "data", "xml", name));
        foreach (var axis in ShortAxes)
        {
            var counted = data.Rows($"SELECT (COUNT(*) AS ?n) {{ ?a ge:element|ge:text|ge:name [] ; axis:{axis} ?b }}");
            Assert.Equal((axis, $"{nodes.Sum(node => Along(axis, node.Node).Count())}"), (axis, counted.Single()));
        }

        var random = new Random(1);
        var samples = nodes.GroupBy(node => node.Node.NodeType).SelectMany(kind => random.GetItems([.. kind], SamplesOfEachKind)).ToList();
        foreach (var (axis, (number, node)) in Axes.ByName.Keys.SelectMany(axis => samples.Select(sample => (axis, sample))))
        {
            var counted = data.Rows($"SELECT (COUNT(*) AS ?n) {{ {VertexIri.Of(prefix, number)} axis:{axis} ?b }}");
            Assert.Equal((axis, number, $"{Along(axis, node).Count()}"), (axis, number, counted.Single()));
        }
    }

    [SharedTheory]
    [InlineData("faust.tei.xml")]
    [InlineData("mondial.xml.gz")]
    public void Real_documents_have_their_IDs_and_references(string name)
    {
        var path = Path.Combine(Folders.Shared, "data", "xml", name);
        var isTei = name.Contains("tei", StringComparison.Ordinal);
        var (attribute, ids) = isTei ? ("who", "//@*[name() = 'xml:id']") : ("memberships", "//@id | //country/@car_code");
        var options = new XmlOptions { IdRefs = isTei ? [attribute] : [] };
        data.Database.Load([RdfSource.FromFile(path) with { Xml = options, OnWarning = data.Warnings.Add }]);

        var document = Parse(path);
        var references = document.Select($"//@{attribute}").Cast<XPathNavigator>()
            .Sum(node => node.Value.Split(' ', StringSplitOptions.RemoveEmptyEntries).Distinct().Count());
        Assert.Empty(data.Warnings);
        Assert.Equal(references, data.Pairs($"ref:{attribute}").Count);
        Assert.Equal(document.Select(ids).Count, data.Pairs("ge:id").Count);
    }

    [Fact]
    public void Every_pair_of_a_small_document_agrees()
    {
        var (nodes, _) = Load(data.Folder.Write("small.xml", """
            <a k="1" xmlns:p="urn:p">x<b l="2" p:m="3"><c xmlns="urn:c">y<!-- -->z<![CDATA[!]]></c> <d/></b>
            <?pi?><e n="4">w<f/></e>v<g/></a>
            """));
        foreach (var axis in Axes.ByName.Keys.Where(axis => axis != "namespace"))
        {
            var expected = nodes.SelectMany(from => Along(axis, from.Node)
                .Select(to => nodes.Single(each => each.Node.IsSamePosition(to)).Number).Order().Select(to => $"{from.Number} {to}"));
            var found = data.Rows($"SELECT ?a ?b {{ ?a ge:element|ge:text|ge:name [] ; axis:{axis} ?b }} ORDER BY ?a ?b");
            Assert.Equal(expected.Prepend(axis), found.Prepend(axis));
        }
    }

    private static XPathNavigator Parse(string path)
    {
        using var file = File.OpenRead(path);
        using var stream = path.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionMode.Decompress) : (Stream)file;
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Parse, XmlResolver = XmlResolver.FileSystemResolver };
        using var reader = XmlReader.Create(stream, settings, IriReference.OfFile(path));
        return new XPathDocument(reader).CreateNavigator();
    }

    private static IEnumerable<XPathNavigator> Along(string axis, XPathNavigator node) => node.Select($"{axis}::node()")
        .Cast<XPathNavigator>()
        .Where(found => found.NodeType is not (XPathNodeType.Root or XPathNodeType.Comment or XPathNodeType.ProcessingInstruction))
        .Where(found => found is not { NodeType: XPathNodeType.Namespace, LocalName: "xml" });

    /// <summary>The elements, attributes and texts, each with the vertex that is in its place in document order.</summary>
    private (List<(long Number, XPathNavigator Node)> Nodes, string Prefix) Load(string path)
    {
        var report = data.Database.Load([RdfSource.FromFile(path) with { Xml = new() { References = XmlReferences.None } }]);
        var nodes = Along("descendant", Parse(path)).SelectMany(node => Along("attribute", node).Prepend(node)).ToList();
        var vertices = data.Pairs("ge:element|ge:text|ge:name").ConvertAll(row => row.Split(' ', 2));

        Assert.Equal(nodes.Select(node => node.LocalName.Length > 0 ? node.LocalName : node.Value), vertices.Select(vertex => vertex[1]));
        var numbers = vertices.Select(vertex => long.Parse(vertex[0], CultureInfo.InvariantCulture));
        return ([.. numbers.Zip(nodes)], VertexIri.PrefixIn(report.VertexGraphs.Single().Graph));
    }
}
