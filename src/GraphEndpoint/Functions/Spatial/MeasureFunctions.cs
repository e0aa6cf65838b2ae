using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;

namespace GraphEndpoint.Functions.Spatial;

/// <summary>The measures at one call site. A unit of angle measures in the plane of CRS84, and any other on the globe.</summary>
internal sealed class MeasureFunctions
{
    private readonly ShapeCache firstShapes = new();
    private readonly ShapeCache secondShapes = new();
    private Term? lastTerm;
    private Unit lastUnit;

    private delegate Value Measure(ReadOnlySpan<Value> arguments, Unit unit);

    public static ScalarFunction? Find(string name)
    {
        var site = new MeasureFunctions();
        return name switch
        {
            "distance" => site.WithUnit(site.Distance),
            "metricDistance" => InMetres(site.Distance),
            "length" or "perimeter" => site.WithUnit(site.Length),
            "metricLength" or "metricPerimeter" => InMetres(site.Length),
            "area" => site.WithUnit(site.Area),
            "metricArea" => InMetres(site.Area),
            "buffer" => site.WithUnit(site.Buffer),
            "metricBuffer" => InMetres(site.Buffer),
            _ => null,
        };
    }

    private static ScalarFunction InMetres(Measure measure) => arguments => measure(arguments, new(1, 1, null));

    private static Value Number(double? number) => number is { } known ? Value.OfFloating(ValueKind.Double, known) : Value.Error;

    private static bool IsOnGlobe(Shape shape) =>
        shape.Crs.IsKnown && (shape.Bounds is not { } bounds || GlobeBounds.IsOnGlobe(bounds));

    private static double? DegreesBetween(Shape a, Shape b)
    {
        if (!IsOnGlobe(a) || !IsOnGlobe(b) || a.IsEmpty || b.IsEmpty || Globe.Intersects.Holds(a, b) is not { } meet)
        {
            return null;
        }

        return meet ? 0 : IndexedFacetDistance.Distance(a.Geometry, b.Geometry);
    }

    private ScalarFunction WithUnit(Measure measure) => arguments =>
    {
        if (arguments.IsEmpty)
        {
            return Value.Error;
        }

        var term = arguments[^1].ToTerm();
        if (term != lastTerm)
        {
            (lastTerm, lastUnit) = (term, new(Units.MetresIn(term), Units.SquareMetresIn(term), Units.DegreesIn(term)));
        }

        return measure(arguments[..^1], lastUnit);
    };

    private Value Distance(ReadOnlySpan<Value> arguments, Unit unit)
    {
        if (arguments is not [var first, var second])
        {
            return Value.Error;
        }

        if (unit.Metres is { } metres && RelationFunctions.IsPlainPoint(first, out var x, out var y))
        {
            return Number(secondShapes.Of(second) is { } other ? Globe.Distance(x, y, other) / metres : null);
        }

        if (firstShapes.Of(first) is not { } a || secondShapes.Of(second) is not { } b)
        {
            return Value.Error;
        }

        return Number(unit.Metres is null ? DegreesBetween(a, b) / unit.Degrees : Globe.Distance(a, b) / unit.Metres);
    }

    private Value Length(ReadOnlySpan<Value> arguments, Unit unit) =>
        arguments is [var only] && firstShapes.Of(only) is { } shape && IsOnGlobe(shape)
            ? Number(unit.Metres is null ? shape.Geometry.Length / unit.Degrees : GlobeMeasures.Length(shape.Geometry) / unit.Metres)
            : Value.Error;

    private Value Area(ReadOnlySpan<Value> arguments, Unit unit)
    {
        if (arguments is not [var only] || firstShapes.Of(only) is not { } shape || !IsOnGlobe(shape))
        {
            return Value.Error;
        }

        // The members of a collection may overlap.
        var area = shape.Figure.Valid;
        area = area.OgcGeometryType == OgcGeometryType.GeometryCollection ? Overlays.Merge([area]) : area;
        return Number(unit.SquareMetres is null ? area.Area / (unit.Degrees * unit.Degrees) : GlobeMeasures.Area(area) / unit.SquareMetres);
    }

    private Value Buffer(ReadOnlySpan<Value> arguments, Unit unit)
    {
        if (arguments is not [var first, { IsNumeric: true } radius] || firstShapes.Of(first) is not { } shape || !IsOnGlobe(shape))
        {
            return Value.Error;
        }

        if (radius.ToDouble() * (unit.Metres ?? unit.Degrees) is not { } width || !GeometryParts.IsOrdinate(width))
        {
            return Value.Error;
        }

        Crossings.Limit(shape.Geometry);
        var valid = shape.Figure.Valid;
        var buffer = unit.Metres is null ? valid.Buffer(width, GlobeBuffer.Rounding) : GlobeBuffer.Of(valid, width);
        var moved = buffer is null ? null : Shape.Of(buffer, Crs.Crs84).In(shape.Crs);
        return moved is null ? Value.Error : Value.Of(shape.With(moved.Native).ToLiteral());
    }

    /// <summary>Its size as each kind of unit that it is. An unknown one is none, which makes every result null.</summary>
    private readonly record struct Unit(double? Metres, double? SquareMetres, double? Degrees);
}
