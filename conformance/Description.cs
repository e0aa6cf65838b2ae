using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Reading;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Conformance;

/// <summary>A node of a small RDF document, from which its properties can be followed.</summary>
internal sealed record Description(Term Term, ILookup<Term, Quad> Statements)
{
    /// <summary>The IRI, or the text of a literal.</summary>
    public string Text => Term switch
    {
        Iri iri => iri.Value,
        Literal literal => literal.LexicalForm,
        _ => Term.ToString(),
    };

    /// <summary>The nodes of a file that have a type.</summary>
    public static List<Description> OfType(string path, string type)
    {
        var statements = RdfReader.ReadAll(RdfSource.FromFile(path)).Distinct().ToLookup(quad => quad.Subject);
        return [.. statements.Select(about => new Description(about.Key, statements)).Where(node => node.Has(Rdf.Type, type))];
    }

    public IEnumerable<Description> All(string property) => Statements[Term]
        .Where(quad => quad.Predicate == new Iri(property))
        .Select(quad => this with { Term = quad.Object });

    public Description? Optional(string property) => All(property).FirstOrDefault();

    public Description One(string property) =>
        Optional(property) ?? throw new GraphEndpointException($"{Term} has no <{property}>");

    public bool Has(string property, string iri) => All(property).Any(value => value.Term == new Iri(iri));

    /// <summary>The members of the collection that starts here.</summary>
    public IEnumerable<Description> Members()
    {
        var seen = new HashSet<Term>();
        for (var cell = this; cell.Term != new Iri(Rdf.Nil); cell = cell.One(Rdf.Rest))
        {
            yield return seen.Add(cell.Term)
                ? cell.One(Rdf.First)
                : throw new GraphEndpointException($"the list {Term} is a ring");
        }
    }
}
