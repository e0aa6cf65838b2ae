using GraphEndpoint.Planning.Spatial;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Planning;

/// <summary>Plans conditions and bindings. Each EXISTS becomes a step of its own, which tests a batch of rows at a time.</summary>
internal sealed class ExpressionPlanner(Planner planner, VariableFactory variables)
{
    public void AppendFilter(Pipeline pipeline, Expression condition, double share, SpatialChoice? choice = null)
    {
        Step step = condition switch
        {
            PartnerTest { Join: var join } =>
                new ExistsStep(planner.PlanPartner(pipeline, join).Steps, variables.Create("row"), join.IsAnti, Result: null),
            Exists exists => PlanExists(pipeline, exists, negated: false, result: null),
            Call { Function: Function.Not, Arguments: [Exists exists] } => PlanExists(pipeline, exists, negated: true, result: null),
            _ when planner.Estimator.Spatial.TestOf(condition) is { Left: Atom, Right: Atom } test =>
                new SelectionStep(test) { Choice = choice },
            _ => new FilterStep(HoistExists(pipeline, condition)),
        };
        pipeline.Add(step, pipeline.Estimate.Times(share));
    }

    /// <summary>Binds a probe's variable to what a search for each row finds.</summary>
    /// <returns>The step, if any, that must finish the test before the join ends.</returns>
    public SelectionStep? AppendSearch(Pipeline pipeline, SpatialProbe probe, SearchEstimate search, SpatialChoice? choice)
    {
        var found = pipeline.Estimate.Times(search.Hits).With(probe.Target, PointIndexes.Of(probe, planner.Data.Snapshot)?.Count ?? 0);
        var unrefined = probe is { IsExact: true, Window: Atom } ? variables.Create("unrefined") : null;
        pipeline.Add(new SearchStep(probe, search.Candidates) { Choice = choice, Unrefined = unrefined }, found);
        pipeline.Bind([probe.Target], [probe.Target]);
        return unrefined is null ? null : new(probe.Test) { Unrefined = unrefined };
    }

    /// <summary>Plans directly nested bindings together, as BNODE must give one node for one label throughout a solution.</summary>
    public void AppendExtend(Pipeline pipeline, Extend top)
    {
        var chain = new Stack<Extend>([top]);
        while (chain.Peek().Input is Extend below && Sideways.CanPass(pipeline, below))
        {
            chain.Push(below);
        }

        planner.Append(pipeline, chain.Peek().Input);
        Variable? solution = null;
        if (chain.Count(extend => !extend.Expression.Facts.IsStable) > 1)
        {
            solution = variables.Create("solution");
            pipeline.Add(new NumberStep(solution));
        }

        foreach (var extend in chain)
        {
            var step = new BindStep(extend.Variable, HoistExists(pipeline, extend.Expression), solution);
            pipeline.Add(step, pipeline.Estimate.With(extend.Variable, pipeline.Estimate.Rows));
            pipeline.Bind(extend.Certain, extend.Possible);
        }
    }

    /// <summary>Computes each EXISTS of an operator into a column, and returns the operator reading those instead.</summary>
    public Operator HoistExists(Pipeline pipeline, Operator node) =>
        node.WithExpressions(node.GetExpressions().Map(expression => HoistExists(pipeline, expression)));

    private Expression HoistExists(Pipeline pipeline, Expression expression) => expression.MapExists(exists =>
    {
        var result = variables.Create("exists");
        pipeline.Add(PlanExists(pipeline, exists, negated: false, result));
        return result;
    });

    private ExistsStep PlanExists(Pipeline pipeline, Exists exists, bool negated, Variable? result)
    {
        planner.BindGraph(pipeline);

        // Where the outer row leaves a variable unbound, the pattern may bind it; a copy remembers what was substituted.
        var parameters = (exists.Variables & pipeline.Possible)
            .Select(variable => new Parameter(variable, pipeline.Certain.Contains(variable) ? variable : variables.Create(variable.Name)))
            .ToSeq();
        var body = pipeline.Substitute(parameters);
        planner.Append(body, exists.Pattern);
        var copies = parameters.Keep(each => each.Source != each.Variable)
            .Map(each => new BindStep(each.Source, each.Variable) { EstimatedRows = pipeline.Estimate.Rows });
        return new([.. copies, .. body.Steps], variables.Create("row"), negated, result);
    }
}
