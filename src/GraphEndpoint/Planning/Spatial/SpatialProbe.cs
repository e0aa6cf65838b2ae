using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Planning.Spatial;

/// <summary>A way into a triple pattern: search an R-tree around one operand of a test, for the values of the other.</summary>
/// <param name="Test">The condition.</param>
/// <param name="TargetIsLeft">Which operand is searched for.</param>
/// <param name="Target">The variable that the search binds.</param>
/// <param name="Triple">A pattern that has it.</param>
/// <param name="Coordinates">If the operand is a ge:point, the predicates that give its arguments, which have an R-tree of their own.</param>
internal sealed record SpatialProbe(SpatialTest Test, bool TargetIsLeft, Variable Target, TriplePattern Triple, Seq<Iri> Coordinates)
{
    public Expression Window => TargetIsLeft ? Test.Right : Test.Left;

    /// <summary>Whether the search settles the test. One for points gives only candidates.</summary>
    public bool IsExact => Coordinates.IsEmpty;

    public static IEnumerable<SpatialProbe> All(SpatialTest test, Seq<TriplePattern> triples) =>
        For(test, targetIsLeft: true, triples).Concat(For(test, targetIsLeft: false, triples))
            .Where(probe => !probe.Window.Variables.Overlaps(probe.Triple.Variables));

    private static IEnumerable<SpatialProbe> For(SpatialTest test, bool targetIsLeft, Seq<TriplePattern> triples) =>
        (targetIsLeft ? test.Left : test.Right) switch
        {
            Variable geometry =>
                from triple in triples
                where triple.Object == geometry
                select new SpatialProbe(test, targetIsLeft, geometry, triple, []),
            ExtensionCall { Function.Value: Geo.PointFunction, Arguments: [Variable text] } =>
                from triple in triples
                where triple.Object == text && HasIri(triple)
                select new SpatialProbe(test, targetIsLeft, text, triple, [IriOf(triple)]),
            ExtensionCall { Function.Value: Geo.PointFunction, Arguments: [Variable latitude, Variable longitude] } =>
                from first in triples
                where first.Object == latitude && HasIri(first) && first.Subject is Variable
                from second in triples
                where second.Object == longitude && HasIri(second) && second.Subject == first.Subject
                select new SpatialProbe(test, targetIsLeft, (Variable)first.Subject, first, [IriOf(first), IriOf(second)]),
            _ => [],
        };

    private static bool HasIri(TriplePattern triple) => triple.Predicate is Constant { Term: Iri };

    private static Iri IriOf(TriplePattern triple) => (Iri)((Constant)triple.Predicate).Term;
}
