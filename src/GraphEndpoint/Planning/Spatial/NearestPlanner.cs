using GraphEndpoint.Functions.Spatial;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Planning.Spatial;

/// <summary>Plans the input of ORDER BY a distance with LIMIT as a search for the nearest geometries, where that is cheaper.</summary>
internal sealed class NearestPlanner(Planner planner)
{
    private const double FirstRadius = 500;
    private const double LastRadius = 4e7;
    private const double RadiusFactor = 3;

    public bool TryAppend(Pipeline pipeline, OrderBy order)
    {
        var tuning = planner.Data.Tuning;
        if (order is not { Limit: > 0 and { } wanted, Keys: [{ Descending: false } key, ..] }
            || SpatialTest.DistanceOf(DefinitionOf(key.Expression, order.Input)) is not var (left, right, _)
            || !tuning.Indexes.HasFlag(Indexes.Spatial) || tuning.Spatial == SpatialOperator.Selection || !order.Input.Facts.IsStable
            || pipeline is not { Origin: RowOrigin.Start, Possible.IsEmpty: true, Graph.Column: null }
            || (left as Variable ?? right as Variable) is not { } target
            || planner.Estimator.Spatial.ShapeOf(left == target ? right : left) is not { Bounds: { } bounds } origin)
        {
            return false;
        }

        var patterns = PatternsAround(target, order.Input);
        if (patterns.FirstOrDefault(each => Binds(each, target)) is not { } triple)
        {
            return false;
        }

        var all = planner.Estimator.Of(order.Input);
        var (candidates, rows) = Reach(target, bounds, patterns, all.Rows, wanted);
        var cost = candidates * (Costs.NearestEntry + (patterns.Count * Costs.Seek)) + (rows * 2 * Costs.Distance);
        var otherCost = all.Rows * ((patterns.Count * Costs.IndexedSeek) + Costs.Distance);
        if (cost > otherCost && tuning.Spatial == SpatialOperator.Auto)
        {
            return false;
        }

        var body = pipeline.BranchPerBatch();
        body.Bind([target], [target]);
        body.Estimate = Cardinality.One.Times(candidates).With(target, planner.Data.Snapshot.Geometries.Count);
        planner.Append(body, order.Input);
        pipeline.Add(new NearestStep(target, origin, triple, wanted, body.Steps) { Choice = new(cost, otherCost) }, all.AtMost(rows));
        pipeline.Bind(order.Input.Certain, order.Input.Possible);
        return true;
    }

    private static bool Binds(TriplePattern triple, Variable target) => triple.Object == target && triple.Predicate is Constant;

    /// <summary>What a key was bound to, if its operands have kept their values since.</summary>
    private static Expression DefinitionOf(Expression key, Operator input) => input switch
    {
        _ when key is not Variable => key,
        Extend extend when extend.Variable == key => extend.Expression.Variables.IsSubsetOf(extend.Input.Certain) ? extend.Expression : key,
        Extend or Filter => DefinitionOf(key, ((UnaryOperator)input).Input),
        _ => key,
    };

    /// <summary>The graph pattern, if any, that gives a variable its value in every solution.</summary>
    private static Seq<TriplePattern> PatternsAround(Variable target, Operator node) => node switch
    {
        _ when !node.Certain.Contains(target) => [],
        GraphPattern pattern => pattern.Triples.Count <= PatternEstimates.MostTriples ? pattern.Triples : [],
        Extend or Filter or Project or GraphSelection or BinaryOperator => PatternsAround(target, node.GetInputs()[0]),
        Join join => join.Inputs.Select(input => PatternsAround(target, input)).FirstOrDefault(found => !found.IsEmpty),
        _ => [],
    };

    /// <summary>Widens a circle until enough rows are expected in it, since the rows may all lie far away.</summary>
    private (double Candidates, double Rows) Reach(Variable target, Box origin, Seq<TriplePattern> patterns, double allRows, long wanted)
    {
        var windows = planner.Estimator.Spatial.Windows;
        for (var radius = FirstRadius; ; radius *= RadiusFactor)
        {
            var boxes = Globe.Around(origin, radius);
            var rows = allRows * windows.ShareOf(target, boxes, patterns);
            if (rows >= wanted || radius > LastRadius)
            {
                return (Math.Max(1, windows.CandidatesIn(boxes)), Math.Max(1, rows));
            }
        }
    }
}
