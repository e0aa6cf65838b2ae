using GraphEndpoint.Functions;
using GraphEndpoint.Functions.Spatial;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Planning.Spatial;

/// <summary>A condition that only geometries which touch, or come within a distance, can pass.</summary>
internal sealed record SpatialTest(Expression Condition, Expression Left, Expression Right)
{
    /// <summary>Wider than any rounding of a unit.</summary>
    private const double Margin = 1e-9;

    /// <summary>Null for a limit on the distance.</summary>
    public TopologicalRelation? Relation { get; private init; }

    /// <summary>No pair that is further apart passes.</summary>
    public double MostMetres => Limit * MetresInUnit * (1 + Margin);

    private double Limit { get; init; }

    private bool IncludesLimit { get; init; }

    private double MetresInUnit { get; init; }

    public static SpatialTest? Of(Expression condition) => condition switch
    {
        { Facts: { IsStable: false } or { HasExists: true } } => null,
        ExtensionCall { Arguments: [var left, var right, ..] } call when RelationOf(call) is { NeedsContact: true } relation =>
            new(condition, left, right) { Relation = relation },
        Call { Function: Function.Equal, Arguments: [ExtensionCall call, var truth] } when truth == Constant.True => Of(call),
        Call { Function: Function.Less or Function.LessOrEqual, Arguments: [var distance, Constant limit] } comparison
            when DistanceOf(distance) is var (left, right, unit) && Value.Of(limit.Term) is { IsNumeric: true } number
                && number.ToDouble() is >= 0 and < double.PositiveInfinity =>
            new(condition, left, right)
            {
                Limit = number.ToDouble(),
                IncludesLimit = comparison.Function == Function.LessOrEqual,
                MetresInUnit = unit,
            },
        _ => null,
    };

    /// <summary>The operands of a distance in a constant unit of length.</summary>
    public static (Expression Left, Expression Right, double MetresInUnit)? DistanceOf(Expression expression) => expression switch
    {
        ExtensionCall { Function.Value: Geo.FunctionNamespace + "metricDistance", Arguments: [var left, var right] } => (left, right, 1),
        ExtensionCall { Function.Value: Geo.FunctionNamespace + "distance", Arguments: [var left, var right, Constant unit] }
            when Units.MetresIn(unit.Term) is { } metres => (left, right, metres),
        _ => null,
    };

    /// <summary>Boxes that meet every geometry which can pass with one that has these bounds.</summary>
    public Box[] WindowsAround(Box bounds) => Relation is null ? Globe.Around(bounds, MostMetres) : [bounds];

    public bool Holds(Shape left, Shape right) =>
        Relation is null ? IsNear(Globe.Distance(left, right)) : Relation.Holds(left, right) == true;

    /// <summary>For a plain point as one operand.</summary>
    public bool Holds(double x, double y, Shape other, bool pointIsLeft)
    {
        if (Relation is not null)
        {
            return (pointIsLeft ? Relation : Relation.Converse).Holds(x, y, other) == true;
        }

        // Only at the very limit does it take the distance itself, with the operands in their order.
        return Globe.IsWithin(x, y, other, MostMetres) == true
            && (Limit > 0 && Globe.IsWithin(x, y, other, Limit * MetresInUnit * (1 - Margin)) == true
                || (pointIsLeft ? Holds(Shape.OfPoint(x, y), other) : Holds(other, Shape.OfPoint(x, y))));
    }

    private static TopologicalRelation? RelationOf(ExtensionCall call) => call switch
    {
        { Function.Value: Geo.FunctionNamespace + "relate", Arguments: [_, _, Constant { Term: Literal { Datatype: Xsd.String } text }] } =>
            TopologicalRelation.OfPattern(text.LexicalForm),
        { Function.Value: var iri, Arguments.Count: 2 } when iri.StartsWith(Geo.FunctionNamespace, StringComparison.Ordinal) =>
            TopologicalRelation.Named(iri[Geo.FunctionNamespace.Length..]),
        _ => null,
    };

    private bool IsNear(double? metres) => metres / MetresInUnit is { } distance && (IncludesLimit ? distance <= Limit : distance < Limit);
}
