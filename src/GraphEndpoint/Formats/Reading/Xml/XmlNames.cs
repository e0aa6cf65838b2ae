using System.Xml;
using GraphEndpoint.Formats.Reading.Vertices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading.Xml;

/// <summary>The name of an element or attribute, and the keys that are made from it.</summary>
internal sealed class XmlName(string written, string local)
{
    public string Written => written;

    public byte[] Label { get; } = TermKey.Encode(new Literal(written));

    public byte[] Local { get; } = TermKey.Encode(new Literal(local));

    /// <summary>The predicate of the references that an attribute of this name makes.</summary>
    public byte[] Reference => field ??= VertexWriter.KeyOf(Ge.ReferencePrefix + written);
}

/// <summary>Makes the keys of each name once. A reader gives one string for each name, so they are compared by identity.</summary>
internal sealed class XmlNames
{
    private readonly Dictionary<string, XmlName> names = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, byte[]> namespaces = new(ReferenceEqualityComparer.Instance);

    public XmlName At(XmlReader reader)
    {
        var written = reader.Name;
        return names.TryGetValue(written, out var name) ? name : names[written] = new(written, reader.LocalName);
    }

    /// <summary>XML takes any text for the name of a namespace, but what is stored must be an absolute IRI.</summary>
    public byte[] KeyOfNamespace(string name)
    {
        if (!namespaces.TryGetValue(name, out var key))
        {
            var prefix = IriReference.IsAbsolute(name) ? "" : Ge.RelativeNamespacePrefix;
            namespaces[name] = key = VertexWriter.KeyOf(prefix + IriCharacters.Escape(name));
        }

        return key;
    }
}
