using GraphEndpoint.Terms;
using VDS.RDF;
using VDS.RDF.Parsing.Tokens;
using VDS.RDF.Query.Paths;
using VDS.RDF.Query.Patterns;

namespace GraphEndpoint.DotNetRdf.Text;

/// <summary>The SPARQL of dotNetRDF's nodes, variables and paths.</summary>
internal static class TermText
{
    public static string Prologue(Uri? baseUri, INamespaceMapper namespaces) =>
        (baseUri is null ? "" : $"BASE {Of(baseUri)}\n")
        + string.Concat(namespaces.Prefixes.Select(prefix => $"PREFIX {prefix}: {Of(namespaces.GetNamespaceUri(prefix))}\n"));

    public static string Of(Uri uri) => IriText(uri.OriginalString);

    /// <summary>An IRI that was made in code may hold anything, and must not end its brackets early.</summary>
    public static string IriText(string iri) =>
        iri.Contains('>', StringComparison.Ordinal) ? throw new GraphEndpointException($"an IRI cannot contain '>': {iri}") : $"<{iri}>";

    public static string Of(INode node) => node switch
    {
        { NodeType: NodeType.Uri } and IUriNode iri => Of(iri.Uri),
        ILiteralNode { NodeType: NodeType.Literal, Language.Length: > 0 } literal =>
            TermValues.Checked(Literal.WithLanguage(literal.Value, literal.Language)).ToString(),
        ILiteralNode { NodeType: NodeType.Literal } literal =>
            Literal.Quote(literal.Value) + (literal.DataType is { } datatype ? $"^^{Of(datatype)}" : ""),
        _ => throw NotOffered($"the constant {node}"),
    };

    public static string Of(PatternItem item, string scope) => item switch
    {
        VariablePattern variable => Variable(variable.VariableName),
        BlankNodePattern blank => $"_:{scope}_{Convert.ToHexString(System.Text.Encoding.UTF8.GetBytes(blank.ID))}",
        NodeMatchPattern match => Of(match.Node),
        _ => throw NotOffered($"the term {item}"),
    };

    public static string Of(IToken token) => token.TokenType switch
    {
        Token.VARIABLE => Variable(token.Value),
        Token.URI => IriText(token.Value),
        _ => token.Value,
    };

    public static string Variable(string name) => "?" + name.TrimStart('?', '$');

    public static string Of(ISparqlPath path) => path switch
    {
        Property property => Of(property.Predicate),
        InversePath inverse => $"(^{Of(inverse.Path)})",
        SequencePath sequence => $"({Of(sequence.LhsPath)}/{Of(sequence.RhsPath)})",
        AlternativePath choice => $"({Of(choice.LhsPath)}|{Of(choice.RhsPath)})",
        ZeroOrMore repeated => $"({Of(repeated.Path)}*)",
        OneOrMore repeated => $"({Of(repeated.Path)}+)",
        ZeroOrOne optional => $"({Of(optional.Path)}?)",
        NegatedSet set => $"(!({string.Join('|', MembersOf(set))}))",
        _ => throw NotOffered($"the path {path}"),
    };

    public static GraphEndpointException NotOffered(string what) => new($"{what} is not SPARQL 1.1, and cannot be run");

    private static IEnumerable<string> MembersOf(NegatedSet set) =>
        set.Properties.Select(Of).Concat(set.InverseProperties.Select(each => "^" + Of(each)));
}
