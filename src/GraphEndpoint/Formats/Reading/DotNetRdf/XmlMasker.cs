using System.Text;
using System.Xml;
using GraphEndpoint.Formats.Reading.Xml;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading.DotNetRdf;

/// <summary>Reads XML within limits, and rewrites it with one tag to a line.</summary>
/// <remarks>dotNetRDF sees no DTD, entity or processing instruction, so it can fetch nothing and run no style sheet.</remarks>
internal abstract class XmlMasker(DocumentInput input, RdfSource source)
{
    private readonly Stack<Element> open = new();
    private readonly StringBuilder text = new();

    protected XmlReader Reader { get; } = XmlInput.Open(input, XmlInput.Settings(new RefusingResolver(), source.Length ?? 0));

    private TextPosition Position =>
        Reader is IXmlLineInfo { LineNumber: > 0 } info ? new(info.LineNumber, info.LinePosition) : TextPosition.Start;

    public IEnumerable<MaskedLine> Lines()
    {
        while (Read())
        {
            if (Reader.NodeType == XmlNodeType.Element)
            {
                var origin = Position;
                yield return new(StartElement(), origin);
            }

            if (Reader.NodeType == XmlNodeType.EndElement || Reader.IsEmptyElement)
            {
                yield return new(EndElement(), Position);
            }
            else if (Reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace
                or XmlNodeType.SignificantWhitespace)
            {
                text.Append(Reader.Value);
            }
        }
    }

    /// <summary>Describes the element at the reader, and writes its attributes.</summary>
    protected abstract Element Enter(Element? parent, StringBuilder attributes);

    /// <summary>The masked form of the text that is the element's whole content.</summary>
    protected virtual string MaskText(Element element, string content) => Mask.Hide(content);

    protected string BaseIriHere(Element? parent) =>
        Reader.GetAttribute("xml:base") is { } declared ? Resolve(Inherited(parent), declared) : Inherited(parent);

    protected string Resolve(string baseIri, string reference)
    {
        if (baseIri.Length == 0 && !IriReference.IsAbsolute(reference))
        {
            throw Error(BaseIri.Missing);
        }

        var iri = IriReference.Resolve(baseIri, reference);
        return Mask.IsIri(iri) ? iri : throw Error($"<{iri}> contains a character that an IRI cannot");
    }

    /// <summary>Takes the content of the element at the reader as its text, in canonical XML.</summary>
    protected void ReadXmlLiteral() => text.Append(XmlLiteral.ReadContent(Reader));

    protected SyntaxException Error(string reason) => Position.Error(reason, source.Name);

    private string Inherited(Element? parent) => parent?.BaseIri ?? source.BaseIri ?? "";

    private bool Read()
    {
        var before = Position;
        try
        {
            return Reader.Read();
        }
        catch (XmlException exception) when (exception.LineNumber == 0)
        {
            throw before.Error(exception.InnerException?.Message ?? exception.Message, source.Name);
        }
        catch (ArgumentException)
        {
            // From the decoder, or from the reader when such bytes lie in the XML declaration.
            throw before.Error(XmlInput.InvalidByte, source.Name);
        }
    }

    private string StartElement()
    {
        if (open.Count >= TurtleParser.DeepestNesting)
        {
            throw Error($"elements are nested more than {TurtleParser.DeepestNesting} deep");
        }

        open.TryPeek(out var parent);
        parent?.HasChildren = true;
        RequireNoText();
        var attributes = new StringBuilder();
        var element = Enter(parent, attributes);
        open.Push(element);
        return $"<{element.Name}{attributes}\n>{element.AddedChild}";
    }

    private string EndElement()
    {
        var element = open.Pop();
        var content = "";
        if (element.HoldsText && !element.HasChildren)
        {
            content = MaskText(element, text.ToString());
            text.Clear();
        }

        RequireNoText();
        return $"{content}</{element.Name}\n>";
    }

    private void RequireNoText()
    {
        if (text.ToString().AsSpan().ContainsAnyExcept(" \t\r\n"))
        {
            throw Error("text is not allowed before this tag");
        }

        text.Clear();
    }

    /// <summary>An element that is still open.</summary>
    /// <param name="Name">Its name in the rewritten document.</param>
    /// <param name="BaseIri">Empty if there is none.</param>
    /// <param name="HoldsText">Whether, if it has no children, its text is a term.</param>
    protected record Element(string Name, string BaseIri, bool HoldsText)
    {
        /// <summary>Markup to put before the content.</summary>
        public string? AddedChild { get; init; }

        public bool HasChildren { get; set; }
    }

    private sealed class RefusingResolver : XmlResolver
    {
        public override Uri ResolveUri(Uri? baseUri, string? relativeUri) => new(Mask.Hide(relativeUri ?? ""));

        public override object GetEntity(Uri absoluteUri, string? role, Type? ofObjectToReturn) =>
            throw new XmlException($"the external entity or DTD '{Mask.Reveal(absoluteUri.OriginalString)}' is not fetched");
    }
}
