using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.RelateNG;

namespace GraphEndpoint.Terms.Geometries;

/// <summary>A geometry in a plane, with the indexes that relate it to others, built when first needed. Threads may share it.</summary>
/// <remarks>Threads that race build the same thing twice, which is cheaper than a lock.</remarks>
internal sealed class Figure(Geometry geometry)
{
    private const int UsesBeforePreparing = 3;
    private const int FewestPointsToPrepare = 16;

    private readonly int points = geometry.NumPoints;
    private AreaLocator? locator;
    private Geometry? valid;
    private RelateNG?[]? prepared;
    private int uses;

    public Geometry Geometry { get; } = geometry;

    public bool IsEmpty => points == 0;

    public bool IsPoint { get; } = geometry is Point { IsEmpty: false };

    public bool IsArea { get; } = geometry is IPolygonal && !geometry.IsEmpty;

    public Box Box { get; } = BoxOf(geometry);

    /// <summary>The geometry, repaired if it is an invalid area: on those, answers would depend on the algorithm's path.</summary>
    /// <exception cref="TopologyException">It crosses itself too often.</exception>
    public Geometry Valid => valid ??= Repair(Geometry);

    /// <summary>The box of all vertices, even of a hole that lies outside its shell. That of no vertices meets nothing.</summary>
    public static Box BoxOf(Geometry geometry)
    {
        var envelope = geometry.EnvelopeInternal;
        var box = geometry.IsEmpty
            ? new Box(double.PositiveInfinity, double.PositiveInfinity, double.NegativeInfinity, double.NegativeInfinity)
            : new Box(envelope.MinX, envelope.MinY, envelope.MaxX, envelope.MaxY);
        Geometry[] parts = geometry switch
        {
            Polygon polygon => polygon.Holes,
            GeometryCollection collection => collection.Geometries,
            _ => [],
        };
        foreach (var part in parts)
        {
            box = box.Union(BoxOf(part));
        }

        return box;
    }

    /// <summary>Where a point lies in a figure that <see cref="IsArea"/>.</summary>
    public Location Locate(double x, double y) =>
        Box.Contains(Box.OfPoint(x, y)) ? (locator ??= new(Geometry, Box)).Locate(x, y) : Location.Exterior;

    /// <summary>Counts a use, and tells whether this figure, rather than the other, should be the prepared one.</summary>
    public bool IsWorthPreparing(Figure other)
    {
        if (uses < UsesBeforePreparing)
        {
            uses++;
            return false;
        }

        return points >= FewestPointsToPrepare && (points >= other.points || other.uses < UsesBeforePreparing);
    }

    /// <summary>Takes a prepared form for this thread alone, as they are not thread-safe.</summary>
    public RelateNG Borrow() => Interlocked.Exchange(ref Slot(), null) ?? RelateNG.Prepare(Valid);

    public void Return(RelateNG borrowed) => Volatile.Write(ref Slot(), borrowed);

    private static Geometry Repair(Geometry geometry)
    {
        if (geometry is IPuntal || (geometry is IPolygonal && geometry.IsValid))
        {
            return geometry;
        }

        Crossings.Limit(geometry);
        var repaired = geometry.Dimension != Dimension.Surface || geometry.IsValid ? geometry : GeometryFixer.Fix(geometry);
        return repaired.IsEmpty ? geometry : repaired;
    }

    private ref RelateNG? Slot()
    {
        var slots = prepared ??= new RelateNG?[Environment.ProcessorCount];
        return ref slots[(uint)Thread.GetCurrentProcessorId() % (uint)slots.Length];
    }
}
