using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Planning.Spatial;

/// <summary>A way into a triple pattern: search an R-tree around one operand of a test, for the values of the other.</summary>
/// <param name="Test">The condition.</param>
/// <param name="TargetIsLeft">Which operand is searched for.</param>
/// <param name="Target">The variable that the search binds.</param>
/// <param name="Triples">The pattern that gives the operand or, for a ge:point, those that give its arguments.</param>
internal sealed record SpatialProbe(SpatialTest Test, bool TargetIsLeft, Variable Target, Seq<TriplePattern> Triples)
{
    public Expression Window => TargetIsLeft ? Test.Right : Test.Left;

    /// <summary>Whether the search settles the test. Coordinates have an R-tree of their own, which gives candidates.</summary>
    public bool IsExact => (TargetIsLeft ? Test.Left : Test.Right) is Variable;

    public static IEnumerable<SpatialProbe> All(SpatialTest test, Seq<TriplePattern> triples) =>
        For(test, targetIsLeft: true, triples).Concat(For(test, targetIsLeft: false, triples))
            .Where(probe => !probe.Triples.Any(triple => probe.Window.Variables.Overlaps(triple.Variables)));

    private static IEnumerable<SpatialProbe> For(SpatialTest test, bool targetIsLeft, Seq<TriplePattern> triples) =>
        (targetIsLeft ? test.Left : test.Right) switch
        {
            Variable geometry =>
                from triple in triples
                where triple.Object == geometry
                select new SpatialProbe(test, targetIsLeft, geometry, [triple]),
            ExtensionCall { Function.Value: Geo.PointFunction, Arguments: [Variable text] } =>
                from triple in triples
                where triple.Object == text && HasIri(triple)
                select new SpatialProbe(test, targetIsLeft, text, [triple]),
            ExtensionCall { Function.Value: Geo.PointFunction, Arguments: [Variable latitude, Variable longitude] } =>
                from first in triples
                where first.Object == latitude && HasIri(first) && first.Subject is Variable
                from second in triples
                where second.Object == longitude && HasIri(second) && second.Subject == first.Subject && second != first
                select new SpatialProbe(test, targetIsLeft, (Variable)first.Subject, [first, second]),
            _ => [],
        };

    private static bool HasIri(TriplePattern triple) => triple.Predicate is Constant { Term: Iri };
}
