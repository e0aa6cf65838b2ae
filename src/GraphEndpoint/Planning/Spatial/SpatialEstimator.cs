using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Planning.Spatial;

/// <summary>What one search of an R-tree gives and costs.</summary>
internal readonly record struct SearchEstimate(double Candidates, double Hits, double Cost);

/// <summary>Recognizes spatial tests, and estimates what they keep and what each operator costs. For one thread.</summary>
internal sealed class SpatialEstimator(DatasetView data, GraphScope? scope)
{
    /// <summary>The share of a box that a geometry is taken to cover, if it is not known.</summary>
    private const double UsualFill = 0.5;
    private const double LeastFill = 0.05;

    private readonly Dictionary<Expression, Known?> known = new(ReferenceEqualityComparer.Instance);

    public WindowEstimator Windows => field ??= new(data, scope);

    /// <summary>Null for any other condition, and if the R-tree is switched off.</summary>
    public SpatialTest? TestOf(Expression condition)
    {
        if (condition is not (ExtensionCall or Call { Arguments: [ExtensionCall, Constant] })
            || !data.Tuning.Indexes.HasFlag(Indexes.Spatial))
        {
            return null;
        }

        if (!known.TryGetValue(condition, out var facts))
        {
            known[condition] = facts = SpatialTest.Of(condition) is { } test ? Learn(test) : null;
        }

        if (facts is not null)
        {
            known[facts.Test.Condition] = facts;
        }

        return facts?.Test;
    }

    /// <summary>A stored constant is prepared once for all queries.</summary>
    public Shape? ShapeOf(Expression operand) => operand is not Constant { Term: Literal literal }
        ? null
        : data.Terms.IdOf(literal) is var id && !id.IsInline && !TermTable.IsLocal(id)
            ? data.Snapshot.Geometries.ShapeOf(id)
            : Shape.Parse(literal);

    /// <summary>The share of the rows of some patterns that pass.</summary>
    public double ShareOf(SpatialTest test, Seq<TriplePattern> patterns)
    {
        var facts = known[test.Condition]!;
        if (facts.Windows is { } windows)
        {
            var other = test.Left is Constant ? test.Right : test.Left;
            var inBoxes = other is Variable geometry && Binds(patterns, geometry) ? Windows.ShareOf(geometry, windows, patterns)
                : other is ExtensionCall && SpatialProbe.All(test, patterns).FirstOrDefault() is { } probe ? PointShareOf(probe, windows)
                : Windows.CandidatesIn(windows) / Math.Max(1, data.Snapshot.Geometries.Count);
            return Math.Min(1, inBoxes * facts.Fill);
        }

        return test is { Left: Variable left, Right: Variable right } && Binds(patterns, left) && Binds(patterns, right)
            ? Windows.PairShareOf(left, right, test.MostMetres, patterns) * UsualFill
            : Costs.UsualSpatialShare;
    }

    /// <summary>For each row.</summary>
    public double SelectionCostOf(SpatialTest test, double share) => test is { Left: Atom, Right: Atom }
        ? Costs.SpatialLookup + (Math.Min(1, share / known[test.Condition]!.Fill) * RefinementCostOf(test))
        : Costs.SpatialFunction;

    /// <param name="probe">The search.</param>
    /// <param name="patterns">Those that bind the window's variables, and the probe's own.</param>
    public SearchEstimate Of(SpatialProbe probe, Seq<TriplePattern> patterns)
    {
        var facts = known[probe.Test.Condition]!;
        var entries = PointIndexes.Of(probe, data.Snapshot)?.Count ?? 0;
        var candidates = (facts.Windows, probe.IsExact) switch
        {
            ({ } windows, true) => Windows.CandidatesIn(windows),
            ({ } windows, false) => entries * PointShareOf(probe, windows),
            _ => entries * ShareOf(probe.Test, patterns) / UsualFill,
        };
        var each = Costs.SpatialEntry + (probe.IsExact ? RefinementCostOf(probe.Test) : 0);
        return new(candidates, candidates * (probe.IsExact ? facts.Fill : 1), Costs.SpatialSearch + (candidates * each));
    }

    private static bool Binds(Seq<TriplePattern> patterns, Variable geometry) => patterns.Any(triple => triple.Object == geometry);

    private double RefinementCostOf(SpatialTest test) =>
        test.Relation is not null && known[test.Condition]!.Fill == 1 ? Costs.RectangleTest : Costs.ShapeTest;

    private double PointShareOf(SpatialProbe probe, Box[] windows) =>
        PointIndexes.Of(probe, data.Snapshot) is { } index ? PointIndexes.ShareOf(index, windows) : 0;

    private Known Learn(SpatialTest test)
    {
        if ((ShapeOf(test.Right) ?? ShapeOf(test.Left)) is not { Bounds: { } bounds } shape)
        {
            return new(test, null, UsualFill);
        }

        var boxArea = shape.Geometry.EnvelopeInternal.Area;
        var fill = test.Relation is null ? Math.PI / 4 : boxArea > 0 && shape.Geometry.Area > 0 ? shape.Geometry.Area / boxArea : UsualFill;
        return new(test, test.WindowsAround(bounds), fill > 0.999 ? 1 : Math.Max(LeastFill, fill));
    }

    /// <param name="Test">The test.</param>
    /// <param name="Windows">Around its constant, if it has one.</param>
    /// <param name="Fill">The share of the windows that passes.</param>
    private sealed record Known(SpatialTest Test, Box[]? Windows, double Fill);
}
