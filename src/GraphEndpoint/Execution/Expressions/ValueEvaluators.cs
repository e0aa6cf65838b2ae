using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Expressions;

internal sealed class VariableEvaluator(Variable variable, ValueCache values) : Evaluator(values)
{
    public override Value Evaluate(Batch batch, int row) => Values.ValueOf(batch[variable][row]);

    public override TermId EvaluateId(Batch batch, int row) => batch[variable][row];
}

internal sealed class ConstantEvaluator(Term term, QueryRun run) : Evaluator(run.Values)
{
    private readonly Value value = Value.Of(term);
    private TermId id;

    public override Value Evaluate(Batch batch, int row) => value;

    public override TermId EvaluateId(Batch batch, int row) => id.IsBound ? id : id = run.Terms.IdOf(term);
}

internal sealed class CallEvaluator(ScalarFunction function, Seq<Evaluator> arguments, ValueCache values) : Evaluator(values)
{
    private readonly Value[] evaluated = new Value[arguments.Count];

    public override Value Evaluate(Batch batch, int row)
    {
        for (var index = 0; index < evaluated.Length; index++)
        {
            evaluated[index] = arguments[index].Evaluate(batch, row);
        }

        Values.Cancellation.ThrowIfCancellationRequested();
        return function(evaluated);
    }
}

internal sealed class IfEvaluator(Evaluator condition, Evaluator whenTrue, Evaluator whenFalse) : Evaluator(condition.Values)
{
    public override Value Evaluate(Batch batch, int row) => Choose(batch, row)?.Evaluate(batch, row) ?? Value.Error;

    public override TermId EvaluateId(Batch batch, int row) => Choose(batch, row)?.EvaluateId(batch, row) ?? TermId.Unbound;

    private Evaluator? Choose(Batch batch, int row) => condition.Test(batch, row) switch
    {
        true => whenTrue,
        false => whenFalse,
        null => null,
    };
}

/// <summary>Evaluates a stable expression of one variable once for each distinct id, which pays for string tests and casts.</summary>
internal sealed class MemoizingEvaluator(Variable variable, Evaluator inner) : Evaluator(inner.Values)
{
    private readonly IdCache<Value> results = new();

    public override Value Evaluate(Batch batch, int row)
    {
        var id = batch[variable][row];
        if (id.IsInline || !id.IsBound)
        {
            return inner.Evaluate(batch, row);
        }

        ref var result = ref results.SlotOf(id, out var isKnown);
        if (!isKnown)
        {
            result = inner.Evaluate(batch, row);
        }

        return result;
    }
}

/// <summary>Tells the functions which solution an unstable expression is evaluated for.</summary>
internal sealed class SolutionEvaluator(Evaluator inner, Variable? solution, QueryRun run) : Evaluator(inner.Values)
{
    public override Value Evaluate(Batch batch, int row)
    {
        run.Functions.Solution = solution is null ? run.Functions.NextNumber() : batch[solution][row].Bits;
        return inner.Evaluate(batch, row);
    }
}
