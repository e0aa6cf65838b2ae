using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sql.Catalog;

internal enum AttributeKind
{
    Vertex,
    Text,
    Term,

    /// <summary>A term that stands as a predicate, where only an IRI can be written.</summary>
    Predicate,
}

internal sealed record SqlAttribute(string Name, AttributeKind Kind);

/// <summary>A relation that a graph offers.</summary>
/// <param name="Name">In upper case.</param>
/// <param name="Attributes">Its columns.</param>
/// <param name="Match">The operators whose join binds an atom for each attribute, given a source of further variables.</param>
internal sealed record SqlRelation(string Name, SqlAttribute[] Attributes, Func<Atom[], Func<Variable>, Seq<Operator>> Match)
{
    private const string RdfsLabel = "http://www.w3.org/2000/01/rdf-schema#label";

    private static readonly SqlAttribute[] TwoVertices = [new("V1", AttributeKind.Vertex), new("V2", AttributeKind.Vertex)];
    private static readonly SqlAttribute[] TwoTerms = [new("V1", AttributeKind.Term), new("V2", AttributeKind.Term)];

    private static readonly SqlRelation Triples = new(
        "TRIPLES",
        [new("S", AttributeKind.Term), new("P", AttributeKind.Predicate), new("O", AttributeKind.Term)],
        (atoms, _) => [Triple(atoms[0], atoms[1], atoms[2])]);

    private static readonly SqlRelation[] OfRdf =
    [
        new("ADJACENCY", TwoTerms, (atoms, fresh) => [Triple(atoms[0], fresh(), atoms[1])]),
        OfPath("REACHABILITY", TwoTerms, OneOrMore(new NegatedPropertySet([]))),
        OfPath("LABEL", [new("V", AttributeKind.Term), new("LABEL", AttributeKind.Term)], Link(RdfsLabel)),
        Triples,
    ];

    private static readonly SqlRelation[] OfVertices =
    [
        OfPath("ADJACENCY", TwoVertices, Link(Ge.Edge)),
        OfPath("REACHABILITY", TwoVertices, OneOrMore(Link(Ge.Edge))),
        OfText("LABEL", "LABEL", Ge.Label),
        Triples,
        OfText("ELEMENT", "NAME", Ge.Element),
        OfText("TEXT", "TEXT", Ge.Text),
        .. Axes.ByName.Select(axis => OfPath(
            axis.Key.ToUpperInvariant().Replace('-', '_'),
            axis.Key == "namespace" ? [TwoVertices[0], TwoTerms[1]] : TwoVertices,
            axis.Value)),
    ];

    public static IReadOnlyList<SqlRelation> AllOf(GraphEntry graph, DataCatalog catalog) =>
        graph.Vertices is null ? OfRdf : [.. OfVertices, References(() => catalog.ReferencesIn(graph))];

    public static bool NeedsVertices(string name) => AllOfVertices().Except(OfRdf.Select(relation => relation.Name))
        .Contains(name, StringComparer.OrdinalIgnoreCase);

    private static IEnumerable<string> AllOfVertices() => OfVertices.Append(References(() => [])).Select(relation => relation.Name);

    private static SqlRelation OfText(string name, string attribute, string predicate) =>
        OfPath(name, [new("V", AttributeKind.Vertex), new(attribute, AttributeKind.Text)], Link(predicate));

    private static SqlRelation OfPath(string name, SqlAttribute[] attributes, PropertyPath path) =>
        new(name, attributes, (ends, fresh) => MatchPath(path, ends, fresh));

    private static Seq<Operator> MatchPath(PropertyPath path, Atom[] ends, Func<Variable> fresh) => path switch
    {
        LinkPath link => [Triple(ends[0], new Constant(link.Predicate), ends[1])],

        // The empty path also leads from any label, or any constant, to itself. Only a vertex has a label.
        _ when path.CanBeEmpty() => [Triple(ends[0], new Constant(new Iri(Ge.Label)), fresh()), new PathPattern(ends[0], path, ends[1])],
        _ => [new PathPattern(ends[0], path, ends[1])],
    };

    private static SqlRelation References(Func<IEnumerable<Iri>> predicates) =>
        new("REFERENCE", [.. TwoVertices, new("NAME", AttributeKind.Text)], (atoms, fresh) =>
        {
            if (atoms[2] is Constant { Term: Literal name })
            {
                var known = predicates().FirstOrDefault(each => NameOf(each) == name);
                return [known is null ? new NoRows() : Triple(atoms[0], new Constant(known), atoms[1])];
            }

            var predicate = fresh();
            var rows = predicates().Select(Seq<Term?> (each) => [each, NameOf(each)]).ToSeq();
            return [Triple(atoms[0], predicate, atoms[1]), new Values([predicate, (Variable)atoms[2]], rows)];
        });

    private static Literal NameOf(Iri reference) => new(reference.Value[Ge.ReferencePrefix.Length..]);

    private static GraphPattern Triple(Atom subject, Atom predicate, Atom @object) => new([new(subject, predicate, @object)]);

    private static LinkPath Link(string predicate) => new(new Iri(predicate));

    private static RepeatedPath OneOrMore(PropertyPath step) => new(step, AllowsZero: false, AllowsMany: true);
}
