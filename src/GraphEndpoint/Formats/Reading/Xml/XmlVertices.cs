using System.Runtime.InteropServices;
using System.Xml;
using GraphEndpoint.Formats.Reading.Vertices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading.Xml;

/// <summary>Turns the root element of a document and all within it into vertices, in document order (docs/xml.md).</summary>
internal sealed class XmlVertices(XmlReader reader, RdfSource source, AttributeRoles roles, VertexWriter writer)
{
    private const long NoVertex = -1;

    // Like an entity, a default is declared once and may be repeated without end. A vertex costs more than its label.
    private const long DefaultBytesAtFirst = 10 << 20;
    private const long DefaultBytesPerElement = 1 << 10;
    private const long BytesPerDefault = 16;

    private static readonly byte[] Child = VertexWriter.KeyOf(Ge.Child);
    private static readonly byte[] Next = VertexWriter.KeyOf(Ge.Next);
    private static readonly byte[] Element = VertexWriter.KeyOf(Ge.Element);
    private static readonly byte[] Text = VertexWriter.KeyOf(Ge.Text);
    private static readonly byte[] Attribute = VertexWriter.KeyOf(Ge.Attribute);
    private static readonly byte[] Name = VertexWriter.KeyOf(Ge.Name);
    private static readonly byte[] Value = VertexWriter.KeyOf(Ge.Value);
    private static readonly byte[] Namespace = VertexWriter.KeyOf(Ge.XmlNamespace);
    private static readonly byte[] Scope = VertexWriter.KeyOf(Ge.Scope);

    private readonly List<OpenElement> open = [];
    private readonly XmlNames names = new();
    private readonly TextCollector text = new();
    private readonly ReferenceTable references = new(source, writer);

    /// <summary>Whether the text so far gives a vertex even if it is only white space.</summary>
    private bool keepsSpace;
    private long defaultBytesLeft = DefaultBytesAtFirst;

    /// <summary>Reads from the root element, where the reader is, to the end of the document.</summary>
    /// <param name="afterRootTag">May move an underlying reader past content that is to be left out.</param>
    public void Read(Action afterRootTag)
    {
        StartElement();
        afterRootTag();
        while (reader.Read())
        {
            switch (reader.NodeType)
            {
                case XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace:
                    ContinueText();
                    break;
                case XmlNodeType.Element:
                    EndText();
                    StartElement();
                    break;
                case XmlNodeType.EndElement:
                    EndText();
                    open.RemoveAt(open.Count - 1);
                    break;
                default:
                    EndText();
                    break;
            }
        }

        references.Finish();
    }

    private void ContinueText()
    {
        if (open.Count > 0)
        {
            keepsSpace |= reader.NodeType == XmlNodeType.CDATA || reader.XmlSpace == XmlSpace.Preserve || source.Xml.KeepWhitespace;
            text.Append(reader);
        }
    }

    private void EndText()
    {
        if (!text.IsEmpty && (keepsSpace || !text.IsWhitespace))
        {
            var vertex = NewChild();
            writer.AddLabel(vertex, text.Key.Bytes);
            writer.Add(vertex, Text, text.Key.Bytes);
        }

        text.Clear();
        keepsSpace = false;
    }

    private long NewChild()
    {
        var vertex = writer.NewVertex();
        ref var parent = ref CollectionsMarshal.AsSpan(open)[^1];
        if (parent.LastChild != NoVertex)
        {
            writer.Add(parent.LastChild, Next, vertex);
        }

        writer.AddEdge(parent.Vertex, vertex);
        writer.Add(parent.Vertex, Child, vertex);
        parent.LastChild = vertex;
        return vertex;
    }

    private void StartElement()
    {
        var (vertex, scope) = open.Count == 0 ? (writer.NewVertex(), null) : (NewChild(), open[^1].Scope);
        var name = names.At(reader);
        AddName(vertex, Element, name);
        defaultBytesLeft += DefaultBytesPerElement;
        if (reader.HasAttributes)
        {
            scope = NamespaceScope.Enter(scope, vertex, reader, writer);
            while (reader.MoveToNextAttribute())
            {
                if (reader.NamespaceURI != NamespaceScope.DeclarationNamespace)
                {
                    AddAttribute(vertex, name);
                }
            }

            reader.MoveToElement();
        }

        if (scope is not null)
        {
            writer.Add(vertex, Scope, scope.Element);
        }

        if (!reader.IsEmptyElement)
        {
            open.Add(new(vertex, NoVertex, scope));
        }
    }

    private void AddName(long vertex, byte[] predicate, XmlName name)
    {
        writer.AddLabel(vertex, name.Label);
        writer.Add(vertex, predicate, name.Local);
        if (reader.NamespaceURI is { Length: > 0 } itsNamespace)
        {
            writer.Add(vertex, Namespace, names.KeyOfNamespace(itsNamespace));
        }
    }

    private void AddAttribute(long element, XmlName elementName)
    {
        var name = names.At(reader);
        var role = roles.Of(elementName, name, reader);
        text.Append(reader);
        if (reader.IsDefault && (defaultBytesLeft -= BytesPerDefault + text.Key.Bytes.Length) < 0)
        {
            throw new XmlException("default attributes add far more text than the document has");
        }

        switch (role)
        {
            case AttributeRole.Id:
                references.AddId(element, text.Key, (IXmlLineInfo)reader);
                break;
            case AttributeRole.Reference:
                references.AddReferences(element, name, text.Key.Text, (IXmlLineInfo)reader);
                break;
            default:
                var (attribute, value) = (writer.NewVertex(), writer.NewVertex());
                writer.AddEdge(element, attribute);
                writer.Add(element, Attribute, attribute);
                AddName(attribute, Name, name);
                writer.Add(attribute, Value, text.Key.Bytes);
                writer.AddEdge(attribute, value);
                writer.AddLabel(value, text.Key.Bytes);
                break;
        }

        text.Clear();
    }

    private record struct OpenElement(long Vertex, long LastChild, NamespaceScope? Scope);
}
