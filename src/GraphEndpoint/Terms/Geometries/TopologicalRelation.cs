using System.Buffers;
using System.Runtime.CompilerServices;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.RelateNG;

namespace GraphEndpoint.Terms.Geometries;

/// <summary>A relation between two shapes, defined by their DE-9IM matrix. Functions, properties and the index all ask here.</summary>
internal sealed class TopologicalRelation
{
    private static readonly SearchValues<char> PatternSymbols = SearchValues.Create("TFtf*012");

    private readonly Func<IntersectionMatrix, bool> accepts;
    private readonly Func<TopologyPredicate>? shortcut;

    /// <summary>The answers for a point and an area, by the <see cref="Location"/> of the point.</summary>
    private readonly bool[] inArea;
    private readonly bool forSamePoint;
    private readonly bool forOtherPoint;

    /// <param name="accepts">The definition.</param>
    /// <param name="needsContact">See <see cref="NeedsContact"/>.</param>
    /// <param name="shortcut">Makes a predicate of the library that says the same and can stop early.</param>
    public TopologicalRelation(Func<IntersectionMatrix, bool> accepts, bool needsContact, Func<TopologyPredicate>? shortcut = null)
    {
        this.accepts = accepts;
        this.shortcut = shortcut;
        NeedsContact = needsContact;
        Converse = this;
        inArea = [accepts(new("0FFFFF212")), accepts(new("F0FFFF212")), accepts(new("FF0FFF212"))];
        forSamePoint = accepts(new("0FFFFFFF2"));
        forOtherPoint = accepts(new("FF0FFF0F2"));
    }

    /// <summary>The relation that holds with the shapes exchanged.</summary>
    public TopologicalRelation Converse { get; private set; }

    /// <summary>Whether it cannot hold for two shapes that are disjoint and not empty.</summary>
    public bool NeedsContact { get; }

    /// <summary>A relation of the standard by its local name, such as sfWithin.</summary>
    public static TopologicalRelation? Named(string localName) => RelationFamilies.ByName.GetValueOrDefault(localName);

    /// <summary>Null unless the pattern is nine of T, F, *, 0, 1 and 2.</summary>
    public static TopologicalRelation? OfPattern(string pattern)
    {
        if (pattern.Length != 9 || pattern.AsSpan().ContainsAnyExcept(PatternSymbols))
        {
            return null;
        }

        var cells = pattern.ToUpperInvariant();
        var transposed = string.Concat(Enumerable.Range(0, 9).Select(cell => cells[(cell % 3 * 3) + (cell / 3)]));
        var needsContact = $"{cells[..2]}{cells[3..5]}".AsSpan().ContainsAnyExcept('F', '*');
        return Pair(new(matrix => matrix.Matches(cells), needsContact), new(matrix => matrix.Matches(transposed), needsContact));
    }

    /// <summary>Makes each the converse of the other, and gives the first.</summary>
    public static TopologicalRelation Pair(TopologicalRelation relation, TopologicalRelation converse)
    {
        relation.Converse = converse;
        converse.Converse = relation;
        return relation;
    }

    /// <summary>Relates two shapes of one CRS in it, and those of two known ones in CRS84. Null is an expression error.</summary>
    public bool? Holds(Shape a, Shape b)
    {
        if (a.Crs != b.Crs)
        {
            return a.Crs.IsKnown && b.Crs.IsKnown ? Holds(a.Figure, b.Figure) : null;
        }

        return a.Crs == Crs.WebMercator ? Holds(a.NativeFigure, b.NativeFigure) : Holds(a.Figure, b.Figure);
    }

    /// <summary>The same for a point in CRS84. It allocates nothing if the shape is an area or a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool? Holds(double x, double y, Shape b) => b.Bounds is not null || b.Crs.IsKnown ? Holds(x, y, b.Figure) : null;

    private bool? Holds(Figure a, Figure b)
    {
        if (a.IsPoint)
        {
            return Holds(a.Box.MinX, a.Box.MinY, b);
        }

        return b.IsPoint ? Converse.Holds(b.Box.MinX, b.Box.MinY, a) : Relate(a, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool? Holds(double x, double y, Figure b)
    {
        if (b.IsArea)
        {
            return inArea[(int)b.Locate(x, y)];
        }

        var isInBox = b.Box.Contains(Box.OfPoint(x, y));
        if (b.IsPoint)
        {
            return isInBox ? forSamePoint : forOtherPoint;
        }

        return NeedsContact && !isInBox ? false : Relate(new(GeometryParts.Factory.CreatePoint(new Coordinate(x, y))), b);
    }

    private bool? Relate(Figure a, Figure b)
    {
        if (NeedsContact && !a.IsEmpty && !b.IsEmpty && !a.Box.Intersects(b.Box))
        {
            return false;
        }

        try
        {
            if (a.IsEmpty || b.IsEmpty)
            {
                return accepts(MatrixWithEmpty(a, b));
            }

            Crossings.Limit(a.Geometry, b.Geometry);
            if (a.IsWorthPreparing(b))
            {
                return RelatePrepared(a, b);
            }

            if (b.IsWorthPreparing(a))
            {
                return Converse.RelatePrepared(b, a);
            }

            return shortcut is null ? accepts(RelateNG.Relate(a.Valid, b.Valid)) : RelateNG.Relate(a.Valid, b.Valid, shortcut());
        }
        catch (Exception error) when (GeometryFailure.Is(error))
        {
            return null;
        }
    }

    private static IntersectionMatrix MatrixWithEmpty(Figure a, Figure b)
    {
        var other = a.IsEmpty ? b : a;
        var matrix = new IntersectionMatrix("FFFFFFFF2");
        if (!other.IsEmpty)
        {
            // An empty shape meets the other just as a far point would, except that it has no interior.
            var far = GeometryParts.Factory.CreatePoint(new Coordinate((2 * Math.Abs(other.Box.MaxX)) + 1, 0));
            matrix = RelateNG.Relate(other.Valid, far);
            matrix.Set(Location.Exterior, Location.Interior, Dimension.False);
        }

        return a.IsEmpty ? matrix.Transpose() : matrix;
    }

    private bool RelatePrepared(Figure a, Figure b)
    {
        var prepared = a.Borrow();
        var holds = shortcut is null ? accepts(prepared.Evaluate(b.Valid)) : prepared.Evaluate(b.Valid, shortcut());
        a.Return(prepared);
        return holds;
    }
}
