using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;

namespace GraphEndpoint.Planning;

/// <summary>Orders the operands of a join, and tests each condition on it as soon as its variables have their final values.</summary>
internal sealed class JoinPlanner(Planner planner, ExpressionPlanner expressions, PlannerKind kind)
{
    /// <summary>Comparing all of thousands of operands for each choice would take longer than running them.</summary>
    private const int MostOperandsCompared = 64;

    /// <summary>Plans a pattern, a join, or filters and semi-joins on one, into which the pipeline's rows may be passed.</summary>
    public void Append(Pipeline pipeline, Operator node)
    {
        var work = new JoinWork();
        if (node is Filter or SemiJoin)
        {
            do
            {
                work.Conditions.AddRange(node is SemiJoin join ? [new PartnerTest(join)] : node.GetExpressions());
                node = node.GetInputs()[0];
            }
            while (node is Filter or SemiJoin && Sideways.CanPass(pipeline, node));
            work.Add(node);
        }
        else
        {
            work.Expand(node);
        }

        Append(pipeline, work);
    }

    /// <summary>Joins the pipeline's rows with an operand, under conditions that see both.</summary>
    public void AppendPartner(Pipeline pipeline, Operator partner, Seq<Expression> conditions)
    {
        var work = new JoinWork();
        work.Conditions.AddRange(conditions);
        work.Add(partner);
        Append(pipeline, work);
    }

    private void Append(Pipeline pipeline, JoinWork work)
    {
        while (work.Operands.Count > 0)
        {
            planner.Cancellation.ThrowIfCancellationRequested();
            AppendReadyConditions(pipeline, work, coming: []);
            var operand = work.Take(ChooseNext(pipeline, work.Operands));
            if (work.IsComponent(operand))
            {
                AppendComponent(pipeline, (GraphPattern)operand, work);
            }
            else if (IsRepeatedInVain(pipeline, operand))
            {
                planner.AppendHashJoin(pipeline, operand);
            }
            else
            {
                planner.Append(pipeline, operand);
            }
        }

        work.Conditions.ForEach(condition => expressions.AppendFilter(pipeline, condition));
    }

    /// <summary>Whether passing the rows in would only compute the same solutions again for each.</summary>
    private static bool IsRepeatedInVain(Pipeline pipeline, Operator operand) =>
        pipeline.Origin == RowOrigin.Steps && pipeline.Estimate.Rows > 1 && !operand.Facts.Mentioned.Overlaps(pipeline.Possible);

    /// <summary>The operand that gives the fewest rows, among those that share a variable with the rows so far if any does.</summary>
    private int ChooseNext(Pipeline pipeline, IReadOnlyList<Operator> operands)
    {
        var best = 0;
        if (operands.Count > 1)
        {
            var all = Enumerable.Range(0, operands.Count);
            var connected = all.Where(index => operands[index].Possible.IsEmpty || operands[index].Possible.Overlaps(pipeline.Possible));
            var candidates = connected.Take(MostOperandsCompared).ToList();
            best = (candidates.Count > 0 ? candidates : all)
                .MinBy(index => (planner.Estimator.Of(operands[index]).FanOutFrom(pipeline.Estimate), operands[index].Facts.Size));
        }

        return best;
    }

    private void AppendComponent(Pipeline pipeline, GraphPattern component, JoinWork work)
    {
        var order = Order(component, work, pipeline.Possible, pipeline.Estimate);
        if (order.Cost > Costs.WorthReplanning && pipeline.Origin != RowOrigin.Start && pipeline.Graph.Column is null)
        {
            // Parameters are only compared by the hash join here, so that one table serves all rows.
            var alone = Order(component, work, [], Cardinality.One);
            if (alone.Cost + Costs.OfHashJoin(alone.Rows, pipeline.Estimate.Rows, order.Rows) < order.Cost)
            {
                AppendHashed(pipeline, component, work, alone);
                return;
            }
        }

        AppendTurns(pipeline, component, work, order);
    }

    private PatternOrder Order(GraphPattern component, JoinWork work, VariableSet bound, Cardinality input) =>
        new CutContainsPlanner(component.Triples, work.Conditions, bound, input, planner.Estimator, planner.Cancellation).Plan(kind);

    private void AppendHashed(Pipeline pipeline, GraphPattern component, JoinWork work, PatternOrder order)
    {
        var own = new JoinWork();
        own.Conditions.AddRange(work.TakeConditions(each => CanTestAlone(each, component)));
        var alone = Pipeline.Start([], pipeline.Graph);
        AppendTurns(alone, component, own, order);
        own.Conditions.ForEach(condition => expressions.AppendFilter(alone, condition));
        pipeline.Add(new HashJoinStep(alone.AsBuildSide(component, probe: pipeline)), pipeline.Estimate.Join(alone.Estimate));
        pipeline.Bind(component.Certain, component.Possible);
    }

    /// <summary>A semi-join's right side may read parameters, which a table that serves all rows does not have.</summary>
    private static bool CanTestAlone(Expression condition, GraphPattern component) =>
        condition is not PartnerTest && condition.Facts.IsStable && condition.Variables.IsSubsetOf(component.Certain);

    private void AppendTurns(Pipeline pipeline, GraphPattern component, JoinWork work, PatternOrder order)
    {
        foreach (var (triple, key) in order.Turns)
        {
            planner.Cancellation.ThrowIfCancellationRequested();
            var variables = triple.Variables | pipeline.Graph.Variables;
            var free = variables - pipeline.Certain;
            var direction = DirectionOf(triple, key, pipeline.Possible);
            Step step = free.IsEmpty && triple.Predicate is Constant
                ? new ContainsStep(triple, pipeline.Graph, direction)
                : new MatchStep(triple, pipeline.Graph, direction, free, free - pipeline.Possible);

            // Conditions go before the next cut, but after the contains checks, which are cheaper.
            if (step is MatchStep)
            {
                AppendReadyConditions(pipeline, work, component.Possible);
            }

            pipeline.Add(step, pipeline.Estimate.Join(planner.Estimator.Of(triple)));
            pipeline.Bind(variables, variables);
        }
    }

    private static Direction DirectionOf(TriplePattern triple, Variable? key, VariableSet bound)
    {
        var hasSubject = triple.Subject.Variables.IsSubsetOf(bound);
        var hasObject = triple.Object.Variables.IsSubsetOf(bound);
        if (hasSubject != hasObject)
        {
            return hasSubject ? Direction.Forward : Direction.Backward;
        }

        var startsAtObject = triple.Subject is Variable && (triple.Object is Constant || triple.Object == key);
        return startsAtObject ? Direction.Backward : Direction.Forward;
    }

    private void AppendReadyConditions(Pipeline pipeline, JoinWork work, VariableSet coming)
    {
        if (work.Conditions.Count == 0)
        {
            return;
        }

        foreach (var condition in work.TakeConditions(IsReady))
        {
            expressions.AppendFilter(pipeline, condition);
        }

        bool IsReady(Expression condition)
        {
            foreach (var variable in condition.Variables)
            {
                if ((coming.Contains(variable) || work.MayStillBind(variable)) && !pipeline.Certain.Contains(variable))
                {
                    return false;
                }
            }

            return condition.Facts.IsStable;
        }
    }
}
