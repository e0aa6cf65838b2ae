using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using GraphEndpoint.Terms;
using VDS.RDF;
using VDS.RDF.Parsing;
using VDS.RDF.Parsing.Handlers;

namespace GraphEndpoint.Formats.Reading.DotNetRdf;

/// <summary>Turns dotNetRDF's statements into keys, taking off the masks.</summary>
internal sealed partial class StatementHandler(DocumentScope scope, IQuadSink sink, IUriFactory uris)
    : BaseRdfHandler(new NodeFactory(Options, uriFactory: uris))
{
    private readonly KeyBuffer keys = new();

    public override bool AcceptsAll => true;

    private static NodeFactoryOptions Options =>
        new() { NormalizeLiteralValues = false, LanguageTagValidation = LanguageTagValidationMode.None };

    public override IBlankNode CreateBlankNode()
    {
        // The parsers make a node at each level of nesting. This stops a recursion that a masker has not seen coming.
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return new GeneratedNode(scope.FreshNode(keys).ToArray());
    }

    public override IBlankNode CreateBlankNode(string nodeId) => new VDS.RDF.BlankNode(nodeId);

    protected override bool HandleTripleInternal(Triple t) => HandleQuadInternal(t, null);

    protected override bool HandleQuadInternal(Triple t, IRefNode? graph)
    {
        if (t.Subject is ILiteralNode || t.Predicate is not IUriNode)
        {
            throw new RdfParseException("RDF allows no literal as a subject, and only an IRI as a predicate");
        }

        sink.Add(KeyOf(t.Subject), KeyOf(t.Predicate), KeyOf(t.Object), graph is null ? scope.DefaultGraph : KeyOf(graph));
        keys.CutTo(0);
        return true;
    }

    private static byte[] Revealed(string text) => Encoding.UTF8.GetBytes(Mask.Reveal(text));

    [GeneratedRegex(@"\A[a-zA-Z]+(-[a-zA-Z0-9]+)*\z")]
    private static partial Regex LanguageTag();

    private ReadOnlySpan<byte> KeyOf(INode node) => node switch
    {
        IUriNode iri => TermKey.Encode(new Iri(Mask.Reveal(iri.Uri.OriginalString))),
        GeneratedNode generated => generated.Key,
        IBlankNode blank => scope.LabelledNode(keys, Mask.Reveal(blank.InternalID)),
        ILiteralNode { Language.Length: > 0 } literal => LanguageTag().IsMatch(literal.Language)
            ? keys.LanguageString(Revealed(literal.Value), Encoding.UTF8.GetBytes(literal.Language))
            : throw new RdfParseException($"'{literal.Language}' is not a language tag"),
        ILiteralNode literal =>
            keys.TypedLiteral(Revealed(literal.Value), Revealed(literal.DataType?.OriginalString ?? Xsd.String)),
        _ => throw new RdfParseException($"a node of the kind {node.NodeType} cannot be stored as RDF"),
    };

    private sealed class GeneratedNode(byte[] key) : VDS.RDF.BlankNode(Encoding.UTF8.GetString(key))
    {
        public byte[] Key { get; } = key;
    }
}
