using System.Text;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading.DotNetRdf;

/// <summary>Rewrites RDF/XML with its IRIs resolved and masked, and with the language in force on every element.</summary>
internal sealed class RdfXmlMasker(DocumentInput input, RdfSource source) : XmlMasker(input, source)
{
    protected override Element Enter(Element? parent, StringBuilder attributes)
    {
        var baseIri = BaseIriHere(parent);
        var name = QualifiedName(attributes, "e");
        var isProperty = parent is StripedElement { HoldsProperties: true };
        var parseType = Reader.GetAttribute("parseType", Rdf.Namespace);
        var isXmlLiteral = isProperty && parseType is not (null or "Resource" or "Collection");
        if (parent is null)
        {
            XmlLiteral.WriteAttribute(attributes, "xmlns:rdf", Rdf.Namespace);
        }

        if (Reader.XmlLang.Length > 0 && name != "rdf:RDF")
        {
            XmlLiteral.WriteAttribute(attributes, "xml:lang", Reader.XmlLang);
        }

        // dotNetRDF takes the rdf:type attribute of a node for a literal, but understands the same as an element.
        var type = isProperty ? null : Reader.GetAttribute("type", Rdf.Namespace);
        var describesObject = WriteAttributes(attributes, baseIri, isXmlLiteral, omitsType: type is not null);
        if (isXmlLiteral)
        {
            ReadXmlLiteral();
        }

        return new StripedElement(
            name,
            baseIri,
            HoldsText: isProperty && !describesObject,
            HoldsProperties: isProperty ? parseType == "Resource" : name != "rdf:RDF")
        {
            AddedChild = type is null ? null : $"<rdf:type rdf:resource=\"{Mask.Hide(Resolve(baseIri, type))}\"/>",
        };
    }

    /// <summary>Returns whether the attributes, if they are a property's, make its object a node.</summary>
    private bool WriteAttributes(StringBuilder attributes, string baseIri, bool isXmlLiteral, bool omitsType)
    {
        var describesObject = false;
        for (var index = 0; Reader.MoveToNextAttribute(); index++)
        {
            var isOmitted = omitsType && Reader is { NamespaceURI: Rdf.Namespace, LocalName: "type" };
            if (isOmitted || Reader.Name.StartsWith("xml", StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            var name = QualifiedName(attributes, $"a{index}");
            var value = name switch
            {
                "rdf:about" or "rdf:resource" or "rdf:datatype" or "rdf:type" => Mask.Hide(Resolve(baseIri, Reader.Value)),
                "rdf:ID" or "rdf:nodeID" or "rdf:parseType" => Reader.Value,
                _ => Mask.Hide(Reader.Value),
            };

            if (name == "rdf:ID")
            {
                XmlLiteral.WriteAttribute(attributes, "xml:base", Mask.Hide(Resolve(baseIri, "")));
            }
            else if (name == "rdf:parseType" && isXmlLiteral)
            {
                (name, value) = ("rdf:datatype", Mask.Hide(Rdf.Namespace + "XMLLiteral"));
            }

            describesObject |= name is not ("rdf:ID" or "rdf:datatype");
            XmlLiteral.WriteAttribute(attributes, name, value);
        }

        Reader.MoveToElement();
        return isXmlLiteral && describesObject
            ? throw Error("rdf:parseType=\"Literal\" allows no other attribute than rdf:ID")
            : describesObject;
    }

    /// <summary>The name at the reader, under a prefix that is declared on the spot unless it is RDF's own.</summary>
    private string QualifiedName(StringBuilder attributes, string prefix)
    {
        if (Reader.NamespaceURI == Rdf.Namespace)
        {
            return $"rdf:{Reader.LocalName}";
        }

        if (!Mask.IsIri(Reader.NamespaceURI))
        {
            throw Error($"'{Reader.Name}' needs a namespace that is an absolute IRI");
        }

        XmlLiteral.WriteAttribute(attributes, $"xmlns:{prefix}", Mask.Hide(Reader.NamespaceURI));
        return $"{prefix}:{Reader.LocalName}";
    }

    /// <summary>Nodes and properties alternate, and only a property holds text.</summary>
    private sealed record StripedElement(string Name, string BaseIri, bool HoldsText, bool HoldsProperties)
        : Element(Name, BaseIri, HoldsText);
}
