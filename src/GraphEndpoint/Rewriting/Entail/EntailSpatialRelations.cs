using System.Collections.Frozen;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Rewriting.Entail;

/// <summary>GeoSPARQL's query rewrite extension: a topological property holds where its function does for the geometries.</summary>
internal sealed class EntailSpatialRelations : EntailmentRule
{
    /// <summary>Up to so many pairs of routes, each is a pattern of its own, in which the planner can use the R-tree.</summary>
    private const int MostPairs = 16;

    private static readonly string[] Names =
    [
        "sfEquals", "sfDisjoint", "sfIntersects", "sfTouches", "sfCrosses", "sfWithin", "sfContains", "sfOverlaps",
        "ehEquals", "ehDisjoint", "ehMeet", "ehOverlap", "ehCovers", "ehCoveredBy", "ehInside", "ehContains",
        "rcc8eq", "rcc8dc", "rcc8ec", "rcc8po", "rcc8tppi", "rcc8tpp", "rcc8ntpp", "rcc8ntppi",
    ];

    private static readonly FrozenDictionary<string, Iri> FunctionByProperty =
        Names.ToFrozenDictionary(name => Geo.Namespace + name, name => new Iri(Geo.FunctionNamespace + name));

    protected override Derivation? Derive(TriplePattern triple, Seq<TriplePattern> pattern, Site site)
    {
        if (FunctionOf(triple) is not { } function)
        {
            return null;
        }

        var stored = pattern.Keep(each => FunctionOf(each) is null);
        var (left, right) = (new GeometryRoutes(triple.Subject, stored, site), new GeometryRoutes(triple.Object, stored, site));
        if (left.Routes.IsEmpty || right.Routes.IsEmpty)
        {
            return null;
        }

        var test = new ExtensionCall(function, [left.Literal, right.Literal]);
        var pairs = left.Routes.Count * right.Routes.Count <= MostPairs
            ? left.Routes.SelectMany(first => right.Routes.Select(second => Relate(first, second))).ToSeq()
            : [Relate(Union.Of(left.Routes), Union.Of(right.Routes))];
        return site.Statements.MayMatch(triple)
            ? new([new GraphPattern([triple]), .. pairs])
            : new(pairs, left.MayRepeat() || right.MayRepeat());

        Operator Relate(Operator first, Operator second) => new Filter(new Join([first, second]), [test]);
    }

    private static Iri? FunctionOf(TriplePattern triple) =>
        triple.Predicate is Constant { Term: Iri property } ? FunctionByProperty.GetValueOrDefault(property.Value) : null;
}
