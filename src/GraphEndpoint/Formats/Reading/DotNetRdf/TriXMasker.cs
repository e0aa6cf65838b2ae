using System.Text;

namespace GraphEndpoint.Formats.Reading.DotNetRdf;

/// <summary>Rewrites TriX with its terms masked.</summary>
internal sealed class TriXMasker(DocumentInput input, RdfSource source) : XmlMasker(input, source)
{
    private const string Namespace = "http://www.w3.org/2004/03/trix/trix-1/";

    protected override Element Enter(Element? parent, StringBuilder attributes)
    {
        var name = Reader.LocalName;
        var isInPlace = (parent?.Name, name)
            is (null, "TriX" or "trix") or ("TriX", "graph") or ("graph", "uri" or "triple")
            or ("triple", "uri" or "id" or "plainLiteral" or "typedLiteral");
        if (!isInPlace || Reader.NamespaceURI != Namespace)
        {
            throw Error(isInPlace ? $"<{Reader.Name}> is not in the namespace {Namespace}" : $"<{name}> is not allowed here");
        }

        var baseIri = BaseIriHere(parent);
        if (parent is null)
        {
            XmlLiteral.WriteAttribute(attributes, "xmlns", Namespace);
        }
        else if (name == "plainLiteral")
        {
            XmlLiteral.WriteAttribute(attributes, "xml:lang", Reader.XmlLang);
        }
        else if (name == "typedLiteral")
        {
            var datatype = Reader.GetAttribute("datatype") ?? throw Error("<typedLiteral> needs a datatype");
            XmlLiteral.WriteAttribute(attributes, "datatype", Mask.Hide(Resolve(baseIri, datatype)));
        }

        return new(parent is null ? "TriX" : name, baseIri, HoldsText: parent?.Name == "triple" || name == "uri");
    }

    protected override string MaskText(Element element, string content) => Mask.Hide(element.Name switch
    {
        "uri" => Resolve(element.BaseIri, content.Trim()),
        "id" => content.Trim(),
        _ => content,
    });
}
