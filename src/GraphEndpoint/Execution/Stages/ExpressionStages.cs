using GraphEndpoint.Execution.Expressions;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Stages;

internal sealed class FilterStage : SelectingStage
{
    private readonly Evaluator condition;

    public FilterStage(FilterStep step, Demand demand, QueryRun run)
        : base(demand, run)
    {
        condition = EvaluatorCompiler.Compile(step.Condition, run);
        Needs = demand.Evaluating(step.Condition);
    }

    protected override void Select(Batch input, BatchBuilder kept)
    {
        for (var row = 0; row < input.Count; row++)
        {
            if (condition.Test(input, row) == true)
            {
                kept.Add(row);
            }
        }
    }
}

internal sealed class BindStage : MappingStage
{
    private readonly Variable variable;
    private readonly Evaluator expression;
    private readonly BatchBuilder agreeing;

    /// <summary>Set if the values are only written, so that a long result need not keep them all.</summary>
    private readonly PassingTerms? passingTerms;
    private readonly Batch output;
    private TermId[]? column;

    public BindStage(BindStep step, Demand demand, QueryRun run)
        : base(run)
    {
        variable = step.Variable;
        expression = EvaluatorCompiler.Compile(step.Expression, run, step.Solution);
        agreeing = new(run, demand.Variables.Without(variable));
        output = new(run.Width);
        if (demand.OnlyWritten.Contains(variable) && step.Expression is not Atom)
        {
            passingTerms = run.Terms.OpenPassing(Batch.MaxRows);
        }

        Needs = demand.Evaluating(step.Expression).Reading([variable, step.Solution ?? variable]);
    }

    protected override Batch Map(Batch input)
    {
        var values = Batch.Reserve(ref column, input.Count);
        var earlier = input[variable];
        agreeing.Start(input.Count);
        for (var row = 0; row < input.Count; row++)
        {
            var value = earlier[row].IsBound ? expression.EvaluateId(input, row) : NewValue(input, row);
            if (!earlier[row].IsBound || !value.IsBound || value == earlier[row])
            {
                values[agreeing.Count] = value.IsBound ? value : earlier[row];
                agreeing.Add(row);
            }
        }

        return output.Share(agreeing.Select(input)).With(variable, values);
    }

    private TermId NewValue(Batch input, int row)
    {
        if (passingTerms is null)
        {
            return expression.EvaluateId(input, row);
        }

        var value = expression.Evaluate(input, row);
        return value.TryInline(out var id) || value.IsError ? id : passingTerms.Add(value.ToTerm()!);
    }
}

internal sealed class NumberStage : MappingStage
{
    private readonly QueryRun run;
    private readonly Variable variable;
    private readonly Batch output;
    private TermId[]? column;

    public NumberStage(NumberStep step, Demand demand, QueryRun run)
        : base(run)
    {
        this.run = run;
        variable = step.Column;
        output = new(run.Width);
        Needs = new(demand.Variables);
    }

    protected override Batch Map(Batch input)
    {
        var numbers = Batch.Reserve(ref column, input.Count);
        for (var row = 0; row < input.Count; row++)
        {
            numbers[row] = new TermId(run.Functions.NextNumber());
        }

        return output.Share(input).With(variable, numbers);
    }
}
