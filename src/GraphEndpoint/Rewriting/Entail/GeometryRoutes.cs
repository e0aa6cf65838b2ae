using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Rewriting.Entail;

/// <summary>The patterns that lead from a feature or a geometry to its literals, without those that the data rules out.</summary>
internal sealed class GeometryRoutes
{
    private static readonly Iri HasDefaultGeometry = new(Geo.HasDefaultGeometry);
    private static readonly Iri HasGeometry = new(Geo.HasGeometry);

    private static readonly Seq<Iri> Serializations =
        [new(Geo.AsWkt), new(Geo.AsGml), new(Geo.AsGeoJson), new(Geo.Namespace + "hasSerialization")];

    private readonly Atom start;
    private readonly Variable geometry;
    private readonly Site site;

    /// <summary>The serializations that the start may have itself.</summary>
    private readonly Seq<Iri> own;
    private readonly Seq<Iri> links;
    private readonly Seq<Iri> linked;

    /// <param name="start">The feature or geometry.</param>
    /// <param name="known">Patterns that hold too, and may tell which of the two it is.</param>
    /// <param name="site">Where the routes will stand.</param>
    public GeometryRoutes(Atom start, Seq<TriplePattern> known, Site site)
    {
        this.start = start;
        this.site = site;
        geometry = site.CreateVariable("_geometry");
        Literal = site.CreateVariable("_shape");

        var about = known.Keep(triple => start is Variable && triple.Subject == start);
        own = Serializations.Keep(MayHave);
        links = Seq.Create([HasDefaultGeometry, HasGeometry]).Keep(MayHave);
        linked = links.IsEmpty ? [] : Serializations.Keep(each => site.Statements.MayMatch(Step(geometry, each, Literal)));
        Routes =
        [
            .. own.Select(serialization => new GraphPattern([Step(start, serialization, Literal)])),
            .. links.SelectMany(link => linked.Select(serialization => Through(link, serialization))),
        ];

        bool MayHave(Iri predicate) => site.Statements.MayMatch(Step(start, predicate, Literal))
            && about.All(triple => site.Statements.MayShareSubject(triple, predicate));
    }

    public Variable Literal { get; }

    public Seq<Operator> Routes { get; }

    /// <summary>Whether the routes may lead from one start to a literal more than once. The two links exclude each other.</summary>
    public bool MayRepeat() =>
        own.Concat(links).Concat(linked).Any(site.Statements.MayRepeat)
        || MayMeet(own, own)
        || MayMeet(linked, linked)
        || MayMeet(links, own);

    private static TriplePattern Step(Atom subject, Iri predicate, Atom value) => new(subject, new Constant(predicate), value);

    private bool MayMeet(Seq<Iri> some, Seq<Iri> others) =>
        some.Any(one => others.Any(other => one != other && site.Statements.MayShareSubject(Step(geometry, one, Literal), other)));

    private Operator Through(Iri link, Iri serialization)
    {
        var route = new GraphPattern([Step(start, link, geometry), Step(geometry, serialization, Literal)]);
        if (link == HasDefaultGeometry || !links.Contains(HasDefaultGeometry))
        {
            return route;
        }

        var hasDefault = new Exists(new GraphPattern([Step(start, HasDefaultGeometry, site.CreateVariable("_default"))]));
        return new Filter(route, [hasDefault.Negated()]);
    }
}
