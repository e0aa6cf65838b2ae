using GraphEndpoint.Execution.Kernels;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Stages;

internal sealed class FilterStage : SelectingStage
{
    /// <summary>The operands of a conjunction, each of which sees only the rows that those before it kept.</summary>
    private readonly Seq<BatchExpression> conditions;

    public FilterStage(FilterStep step, Demand demand, QueryRun run)
        : base(demand, run)
    {
        var operands = step.Condition is Call { Function: Function.And, Facts.IsStable: true } all ? all.Arguments : [step.Condition];
        conditions = operands.Map(operand => new BatchExpression(operand, run));
        Needs = demand.Evaluating(step.Condition);
    }

    protected override void Select(Batch input, BatchBuilder kept)
    {
        using var buffers = new Rented<int>(2 * input.Count);
        var rows = Kernel.AllRows(input);
        for (var index = 0; index < conditions.Count && !rows.IsEmpty; index++)
        {
            var passed = buffers.Span.Slice(index % 2 * input.Count, input.Count);
            rows = passed[..conditions[index].Select(input, rows, passed)];
        }

        kept.Add(rows);
    }
}

internal sealed class BindStage : MappingStage
{
    private readonly Variable variable;
    private readonly BatchExpression expression;
    private readonly BatchBuilder agreeing;

    /// <summary>Makes passing terms if the values are only written, so that a long result need not keep them all.</summary>
    private readonly TermMaker maker;
    private readonly QueryRun run;
    private readonly Batch output;
    private TermId[]? column;

    public BindStage(BindStep step, Demand demand, QueryRun run)
        : base(run)
    {
        this.run = run;
        variable = step.Variable;
        expression = new(step.Expression, run, step.Solution);
        agreeing = new(run, demand.Variables.Without(variable));
        output = new(run.Width);
        var isPassing = demand.OnlyWritten.Contains(variable) && step.Expression is not Atom;
        maker = new(run, isPassing ? run.Terms.OpenPassing(Batch.MaxRows) : null);
        Needs = demand.Evaluating(step.Expression).Reading([variable, step.Solution ?? variable]);
    }

    protected override Batch Map(Batch input)
    {
        var values = Batch.Reserve(ref column, input.Count);
        expression.EvaluateIds(input, Kernel.AllRows(input), maker, values);
        return output.Share(input.Columns[variable.Index] is { } earlier ? Agree(input, earlier, values) : input).With(variable, values);
    }

    /// <summary>Keeps the rows in which the variable was unbound or had the same value.</summary>
    private Batch Agree(Batch input, TermId[] earlier, TermId[] values)
    {
        agreeing.Start(input.Count);
        for (var row = 0; row < input.Count; row++)
        {
            var value = values[row];
            if (earlier[row].IsBound && maker.IsPassing && TermTable.IsLocal(value))
            {
                value = run.Terms.IdOf(new TermKey(run.Terms.Decode(value).Bytes.ToArray()));
            }

            if (!earlier[row].IsBound || !value.IsBound || value == earlier[row])
            {
                values[agreeing.Count] = value.IsBound ? value : earlier[row];
                agreeing.Add(row);
            }
        }

        return agreeing.Select(input);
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
