using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Functions.Spatial;

/// <summary>Finds the functions of GeoSPARQL, and ge:point. A wrong number or type of arguments is an expression error.</summary>
internal static class GeoFunctions
{
    /// <summary>Makes the function for one call site.</summary>
    public static ScalarFunction? Find(string iri)
    {
        if (iri == Geo.PointFunction)
        {
            return Point;
        }

        if (!iri.StartsWith(Geo.FunctionNamespace, StringComparison.Ordinal))
        {
            return null;
        }

        var name = iri[Geo.FunctionNamespace.Length..];
        var function = RelationFunctions.Find(name)
            ?? ConstructorFunctions.Find(name)
            ?? MeasureFunctions.Find(name)
            ?? AccessorFunctions.Find(name);
        return function is null ? null : arguments => Guard(function, arguments);
    }

    /// <summary>A function of one geometry.</summary>
    public static ScalarFunction OfShape(Func<Shape, Value> function)
    {
        var shapes = new ShapeCache();
        return arguments => arguments is [var only] && shapes.Of(only) is { } shape ? function(shape) : Value.Error;
    }

    /// <summary>A function of a geometry and another value, which is no error.</summary>
    public static ScalarFunction OfShapeAnd(Func<Shape, Value, Value> function)
    {
        var shapes = new ShapeCache();
        return arguments => arguments is [var first, { IsError: false } second] && shapes.Of(first) is { } shape
            ? function(shape, second)
            : Value.Error;
    }

    /// <summary>The point of a wgs84:lat and a wgs84:long, which may be numbers or strings.</summary>
    public static bool TryPointOf(in Value latitude, in Value longitude, out double x, out double y)
    {
        x = 0;
        return TryDegreesOf(latitude, out y) && TryDegreesOf(longitude, out x) && IsOnGlobe(x, y);
    }

    /// <summary>The point of a georss:point: a latitude and a longitude, with blanks or a comma between them.</summary>
    public static bool TryPointOf(in Value georss, out double x, out double y)
    {
        (x, y) = (0, 0);
        var text = georss.IsText ? georss.Text.AsSpan().Trim() : default;
        var gap = text.Contains(',') ? text.IndexOf(',') : text.IndexOfAny(" \t\r\n");
        return gap > 0
            && GeometryParts.TryParseOrdinate(text[..gap].Trim(), out y)
            && GeometryParts.TryParseOrdinate(text[(gap + 1)..].Trim(), out x)
            && IsOnGlobe(x, y);
    }

    private static Value Guard(ScalarFunction function, ReadOnlySpan<Value> arguments)
    {
        try
        {
            return function(arguments);
        }
        catch (Exception error) when (GeometryFailure.Is(error))
        {
            return Value.Error;
        }
    }

    private static Value Point(ReadOnlySpan<Value> arguments)
    {
        var (x, y) = (0.0, 0.0);
        var isPoint = arguments switch
        {
            [var georss] => TryPointOf(georss, out x, out y),
            [var latitude, var longitude] => TryPointOf(latitude, longitude, out x, out y),
            _ => false,
        };
        return isPoint ? Value.Of(new Literal($"POINT({GeometryParts.Write(x)} {GeometryParts.Write(y)})", Geo.WktLiteral)) : Value.Error;
    }

    private static bool TryDegreesOf(in Value value, out double degrees)
    {
        if (value.IsExact || value.Kind == ValueKind.Double)
        {
            degrees = value.ToDouble();
            return true;
        }

        // A float is taken as written: its value may lie a metre from there.
        degrees = 0;
        return (value.IsText || value.IsNumeric) && GeometryParts.TryParseOrdinate(value.Text.AsSpan().Trim(), out degrees);
    }

    /// <summary>Some data counts longitudes from 0 to 360.</summary>
    private static bool IsOnGlobe(double x, double y) => Math.Abs(x) <= 360 && Math.Abs(y) <= 90;
}
