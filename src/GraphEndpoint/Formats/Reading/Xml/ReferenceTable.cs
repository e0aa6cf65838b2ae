using System.Text;
using System.Xml;
using GraphEndpoint.Formats.Reading.Vertices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading.Xml;

/// <summary>The IDs of one document, and the references that still wait for theirs.</summary>
internal sealed class ReferenceTable(RdfSource source, VertexWriter writer)
{
    private const long NoVertex = -1;

    private static readonly byte[] Id = VertexWriter.KeyOf(Ge.Id);

    private readonly KeyNumbers ids = new($"IDs of {source.Name}");
    private readonly List<long> vertexOfId = [];
    private readonly List<Waiting> waiting = [];
    private readonly XmlWarnings duplicates = new(source, "repeated IDs");

    private static ReadOnlySpan<byte> Spaces => " \t\r\n"u8;

    public void AddId(long element, TermKey value, IXmlLineInfo place)
    {
        writer.Add(element, Id, value.Bytes);
        var id = NumberOf(value.Text.Trim(Spaces));
        if (vertexOfId[id] == NoVertex)
        {
            vertexOfId[id] = element;
        }
        else if (vertexOfId[id] != element)
        {
            duplicates.Add(
                place.LineNumber, place.LinePosition, $"the ID '{TextOf(id)}' is repeated; references lead to its first element");
        }
    }

    public void AddReferences(long element, XmlName attribute, ReadOnlySpan<byte> list, IXmlLineInfo place)
    {
        foreach (var item in list.SplitAny(Spaces))
        {
            if (list[item].IsEmpty)
            {
                continue;
            }

            var id = NumberOf(list[item]);
            if (!TryLink(element, attribute, id))
            {
                waiting.Add(new(element, attribute, id, place.LineNumber, place.LinePosition));
            }
        }
    }

    public void Finish()
    {
        var dangling = new XmlWarnings(source, "dangling references");
        foreach (var (element, attribute, id, line, column) in waiting)
        {
            if (!TryLink(element, attribute, id))
            {
                dangling.Add(line, column, $"the reference {attribute.Written}='{TextOf(id)}' is dangling: no element has that ID");
            }
        }

        dangling.Finish();
        duplicates.Finish();
    }

    private bool TryLink(long element, XmlName attribute, int id)
    {
        var target = vertexOfId[id];
        if (target != NoVertex)
        {
            writer.AddEdge(element, target);
            writer.Add(element, attribute.Reference, target);
        }

        return target != NoVertex;
    }

    /// <summary>Vocabularies such as TEI and SVG write a reference as "#id".</summary>
    private int NumberOf(ReadOnlySpan<byte> id)
    {
        var number = ids.FindOrAdd(id is [(byte)'#', _, ..] ? id[1..] : id, out var isNew);
        if (isNew)
        {
            vertexOfId.Add(NoVertex);
        }

        return number;
    }

    private string TextOf(int id) => Encoding.UTF8.GetString(ids[id]);

    private readonly record struct Waiting(long Element, XmlName Attribute, int Id, int Line, int Column);
}
