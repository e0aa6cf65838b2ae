using System.Xml;
using GraphEndpoint.Formats.Reading.Vertices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading.Xml;

/// <summary>The namespace declarations that hold in an element that makes some, and in its content up to the next that does.</summary>
/// <param name="Element">The declaring element.</param>
/// <param name="Bindings">The vertex of the declaration of each prefix.</param>
internal sealed record NamespaceScope(long Element, Dictionary<string, long> Bindings)
{
    public const string DeclarationNamespace = "http://www.w3.org/2000/xmlns/";

    /// <summary>Each scope lists all its bindings, so without a limit nested scopes could give quadratically many statements.</summary>
    private const int MostBindings = 1000;

    private static readonly byte[] Binding = VertexWriter.KeyOf(Ge.Binding);
    private static readonly byte[] Prefix = VertexWriter.KeyOf(Ge.Prefix);
    private static readonly byte[] Uri = VertexWriter.KeyOf(Ge.Uri);

    /// <summary>Makes a vertex of each declaration of the element that the reader is at, and leaves the reader there.</summary>
    public static NamespaceScope? Enter(NamespaceScope? outer, long element, XmlReader reader, VertexWriter writer)
    {
        Dictionary<string, long>? bindings = null;
        while (reader.MoveToNextAttribute())
        {
            if (reader.NamespaceURI == DeclarationNamespace)
            {
                bindings ??= new(outer?.Bindings ?? []);
                Declare(bindings, reader, writer);
            }
        }

        reader.MoveToElement();
        if (bindings is null)
        {
            return outer;
        }

        if (bindings.Count > MostBindings)
        {
            throw new XmlException($"more than {MostBindings} namespace prefixes are in scope");
        }

        foreach (var vertex in bindings.Values)
        {
            writer.Add(element, Binding, vertex);
        }

        return bindings.Count == 0 ? null : new(element, bindings);
    }

    private static void Declare(Dictionary<string, long> bindings, XmlReader reader, VertexWriter writer)
    {
        var prefix = reader.Prefix.Length == 0 ? "" : reader.LocalName;
        if (reader.Value.Length == 0)
        {
            bindings.Remove(prefix);
            return;
        }

        var vertex = bindings[prefix] = writer.NewVertex();
        writer.AddLabel(vertex, TermKey.Encode(new Literal(reader.Name)));
        writer.Add(vertex, Prefix, TermKey.Encode(new Literal(prefix)));
        writer.Add(vertex, Uri, TermKey.Encode(new Literal(reader.Value)));
    }
}
