using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Functions.Spatial;

/// <summary>The topological relations and geof:relate, at one call site.</summary>
internal sealed class RelationFunctions
{
    private readonly ShapeCache firstShapes = new();
    private readonly ShapeCache secondShapes = new();
    private string? lastPattern;
    private TopologicalRelation? lastRelation;

    public static ScalarFunction? Find(string name)
    {
        var site = new RelationFunctions();
        if (TopologicalRelation.Named(name) is { } relation)
        {
            return arguments => arguments is [var a, var b] ? site.Test(relation, a, b) : Value.Error;
        }

        return name == "relate" ? site.Relate : null;
    }

    public static bool IsPlainPoint(in Value value, out double x, out double y)
    {
        (x, y) = (0, 0);
        return value.Kind == ValueKind.Opaque && value.ToTerm() is Literal literal && Shape.TryParsePoint(literal, out x, out y);
    }

    private Value Relate(ReadOnlySpan<Value> arguments)
    {
        if (arguments is not [var a, var b, { Kind: ValueKind.String } pattern])
        {
            return Value.Error;
        }

        if (pattern.Text != lastPattern)
        {
            lastPattern = pattern.Text;
            lastRelation = TopologicalRelation.OfPattern(lastPattern);
        }

        return lastRelation is null ? Value.Error : Test(lastRelation, a, b);
    }

    private Value Test(TopologicalRelation relation, in Value a, in Value b)
    {
        if (IsPlainPoint(a, out var x, out var y))
        {
            return secondShapes.Of(b) is { } other ? Value.Of(relation.Holds(x, y, other)) : Value.Error;
        }

        if (firstShapes.Of(a) is not { } first)
        {
            return Value.Error;
        }

        if (IsPlainPoint(b, out x, out y))
        {
            return Value.Of(relation.Converse.Holds(x, y, first));
        }

        return secondShapes.Of(b) is { } second ? Value.Of(relation.Holds(first, second)) : Value.Error;
    }
}
