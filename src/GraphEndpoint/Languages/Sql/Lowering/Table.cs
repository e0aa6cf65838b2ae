using GraphEndpoint.Languages.Sql.Catalog;
using GraphEndpoint.Languages.Sql.Grammar;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>A relation under its alias in FROM.</summary>
internal sealed class Table
{
    public Table(SourceSyntax source, SqlContext context)
    {
        Source = source;
        IsOptional = source.IsLeft;
        var name = source.Parts[^1].Name;
        Graph = FindGraph(source.Parts, context);
        Relation = FindRelation(name, source.Parts.Length > 1, context);
        Alias = source.Alias ?? name;
        Variables = Array.ConvertAll(Relation.Attributes, attribute => context.CreateVariable($"{Alias.Text}_{attribute.Name}"));
        Values = [.. Relation.Attributes.Zip(Variables, ValueOf)];
    }

    public SourceSyntax Source { get; }

    public GraphEntry Graph { get; }

    public SqlRelation Relation { get; }

    public NameSyntax Alias { get; }

    /// <summary>Whether a row of the result may have NULL for all its attributes.</summary>
    public bool IsOptional { get; set; }

    /// <summary>One for each attribute, before equalities have merged any.</summary>
    public Variable[] Variables { get; }

    /// <summary>What each attribute is, as far as the joins have been lowered.</summary>
    public SqlValue[] Values { get; }

    public int IndexOf(NameSyntax attribute) => Array.FindIndex(Relation.Attributes, each => attribute.Is(each.Name));

    private static GraphEntry FindGraph(NamePartSyntax[] parts, SqlContext context)
    {
        var catalog = context.Catalog;
        if (parts is [_] || (parts is [{ Kind: SqlToken.Word } first, _] && first.Name.Is("DEFAULT")))
        {
            return catalog.DefaultGraph;
        }

        var name = parts[0].Name with { Text = string.Join('.', parts[..^1].Select(part => part.Name.Text)) };
        if (catalog.Find(new Iri(IriReference.IsAbsolute(name.Text) ? name.Text : Ge.GraphPrefix + name.Text)) is { } exact)
        {
            return exact;
        }

        var written = parts[0].Kind == SqlToken.Iri ? name with { Text = $"<{name.Text}>" } : name;
        var bare = catalog.GraphNames.Where(graph => name.Text == SpellingOf(graph)).ToList();
        return (bare.Count > 0 ? bare : [.. catalog.GraphNames.Where(graph => name.Is(SpellingOf(graph)))]) switch
        {
            [] => throw context.Unknown("graph", written, catalog.GraphNames.Select(SpellingOf).Append("DEFAULT")),
            [var only] => catalog.Find(only)!,
            var several => throw context.ErrorAt(
                name.Offset, $"'{name.Text}' could be the graph {string.Join(" or ", several.Select(SpellingOf))}; mind the case"),
        };
    }

    private static string SpellingOf(Iri graph) => graph.Value.StartsWith(Ge.GraphPrefix, StringComparison.Ordinal)
        ? Uri.UnescapeDataString(graph.Value[Ge.GraphPrefix.Length..])
        : graph.ToString();

    private SqlRelation FindRelation(NameSyntax name, bool hasGraph, SqlContext context)
    {
        var relations = SqlRelation.AllOf(Graph, context.Catalog);
        if (relations.FirstOrDefault(relation => name.Is(relation.Name)) is { } found)
        {
            return found;
        }

        if (SqlRelation.NeedsVertices(name.Text))
        {
            var graph = Graph.Name is null ? "the default graph" : SpellingOf(Graph.Name);
            throw context.ErrorAt(name.Offset, $"only a graph of vertices, such as an XML document, has {name.Text}, and {graph} is none");
        }

        throw !hasGraph && context.Catalog.GraphNames.Any(graph => name.Is(SpellingOf(graph)) || name.Text == graph.Value)
            ? context.ErrorAt(name.Offset, $"'{name.Text}' is a graph; add a dot and one of its relations, such as TRIPLES or LABEL")
            : context.Unknown("relation", name, relations.Select(relation => relation.Name));
    }

    private SqlValue ValueOf(SqlAttribute attribute, Variable variable)
    {
        var type = attribute.Kind switch
        {
            AttributeKind.Vertex => SqlType.Vertex,
            AttributeKind.Text => SqlType.Text,
            _ => SqlType.Term,
        };
        var space = type == SqlType.Vertex ? Graph.Vertices : null;
        return new(variable, type) { IsNullable = false, IsAttribute = true, HasAffinity = true, Space = space };
    }
}
