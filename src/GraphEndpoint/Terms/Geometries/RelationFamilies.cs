using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.RelateNG;

namespace GraphEndpoint.Terms.Geometries;

/// <summary>The Simple Features, Egenhofer and RCC8 relations of GeoSPARQL.</summary>
internal static class RelationFamilies
{
    public static IReadOnlyDictionary<string, TopologicalRelation> ByName { get; } = Define();

    private static Dictionary<string, TopologicalRelation> Define()
    {
        // The standard's pattern TFFFTFFFT asks for a boundary, so by it no point or ring would equal itself.
        var equals = Where(matrix => matrix.Matches("**F**FFF*"));
        var disjoint = new TopologicalRelation(matrix => matrix.IsDisjoint(), needsContact: false, RelatePredicate.Disjoint);
        var touches = Where(matrix => matrix.Matches("F********") && matrix.IsIntersects());
        var relations = new Dictionary<string, TopologicalRelation>
        {
            ["sfEquals"] = equals,
            ["sfDisjoint"] = disjoint,
            ["sfIntersects"] = Where(matrix => matrix.IsIntersects(), RelatePredicate.Intersects),
            ["sfTouches"] = touches,
            ["sfCrosses"] = Where(matrix => matrix.IsCrosses(FirstDimension(matrix), SecondDimension(matrix))),
            ["sfOverlaps"] = Where(matrix => matrix.IsOverlaps(FirstDimension(matrix), SecondDimension(matrix))),
            ["sfWithin"] = Where(matrix => matrix.IsWithin(), RelatePredicate.Within),
            ["sfContains"] = Where(matrix => matrix.IsContains(), RelatePredicate.Contains),

            ["ehEquals"] = equals,
            ["ehDisjoint"] = disjoint,
            ["ehMeet"] = touches,
            ["ehOverlap"] = Matching("T*T***T**"),
            ["ehCovers"] = Matching("T*TFT*FF*"),
            ["ehCoveredBy"] = Matching("TFF*TFT**"),
            ["ehInside"] = Matching("TFF*FFT**"),
            ["ehContains"] = Matching("T*TFF*FF*"),

            ["rcc8eq"] = OfRegions("TFFFTFFFT"),
            ["rcc8dc"] = OfRegions("FFTFFTTTT", needsContact: false),
            ["rcc8ec"] = OfRegions("FFTFTTTTT"),
            ["rcc8po"] = OfRegions("TTTTTTTTT"),
            ["rcc8tpp"] = OfRegions("TFFTTFTTT"),
            ["rcc8tppi"] = OfRegions("TTTFTTFFT"),
            ["rcc8ntpp"] = OfRegions("TFFTFFTTT"),
            ["rcc8ntppi"] = OfRegions("TTTFFTFFT"),
        };

        // All the others are symmetric.
        TopologicalRelation.Pair(relations["sfWithin"], relations["sfContains"]);
        TopologicalRelation.Pair(relations["ehCovers"], relations["ehCoveredBy"]);
        TopologicalRelation.Pair(relations["ehInside"], relations["ehContains"]);
        TopologicalRelation.Pair(relations["rcc8tpp"], relations["rcc8tppi"]);
        TopologicalRelation.Pair(relations["rcc8ntpp"], relations["rcc8ntppi"]);
        return relations;
    }

    private static TopologicalRelation Where(Func<IntersectionMatrix, bool> accepts, Func<TopologyPredicate>? shortcut = null) =>
        new(accepts, needsContact: true, shortcut);

    private static TopologicalRelation Matching(string pattern) => Where(matrix => matrix.Matches(pattern));

    private static TopologicalRelation OfRegions(string pattern, bool needsContact = true) => new(
        matrix => FirstDimension(matrix) == Dimension.Surface && SecondDimension(matrix) == Dimension.Surface && matrix.Matches(pattern),
        needsContact);

    /// <summary>The interior of a shape has the shape's dimension, and some part of the other shape's plane meets most of it.</summary>
    private static Dimension FirstDimension(IntersectionMatrix matrix) => Highest(
        matrix[Location.Interior, Location.Interior],
        matrix[Location.Interior, Location.Boundary],
        matrix[Location.Interior, Location.Exterior]);

    private static Dimension SecondDimension(IntersectionMatrix matrix) => FirstDimension(new IntersectionMatrix(matrix).Transpose());

    private static Dimension Highest(Dimension a, Dimension b, Dimension c) => (Dimension)Math.Max((int)a, Math.Max((int)b, (int)c));
}
