using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Formats;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Services;

/// <summary>Sends each batch of rows to a service as numbered inline data, and extends the rows whose numbers come back.</summary>
internal sealed class ServiceStage : Stage
{
    private readonly ServiceStep step;
    private readonly QueryRun run;
    private readonly VariableSet computed;
    private readonly BatchBuilder output;
    private readonly TermId[]?[] columns;

    public ServiceStage(ServiceStep step, Demand demand, QueryRun run)
    {
        (this.step, this.run) = (step, run);
        computed = demand.Variables & step.Service.Possible;
        output = new(run, demand.Variables - computed);
        columns = new TermId[computed.Count][];
        Needs = new((demand.Variables - computed) | step.Passed | step.Service.Endpoint.Variables);
    }

    public override IEnumerable<Batch> Run(IEnumerable<Batch> input)
    {
        foreach (var batch in input)
        {
            foreach (var rows in Enumerable.Range(0, batch.Count).GroupBy(row => EndpointOf(batch, row)))
            {
                using var answer = Call(rows.Key, batch, rows);
                foreach (var extended in answer is null ? [Unchanged(batch, rows)] : Extend(batch, answer))
                {
                    yield return extended;
                }
            }
        }
    }

    private Term? TermAt(Batch batch, Variable variable, int row) =>
        batch[variable][row] is { IsBound: true } id ? run.Terms.Decode(id).ToTerm() : null;

    private Term? EndpointOf(Batch batch, int row) =>
        step.Service.Endpoint is Variable variable ? TermAt(batch, variable, row) : ((Constant)step.Service.Endpoint).Term;

    /// <summary>Null if a silent service fails.</summary>
    private QueryResult? Call(Term? endpoint, Batch batch, IEnumerable<int> rows)
    {
        var bindings = new Values(
            [step.Row, .. step.Passed],
            [.. rows.Select(row => (Seq<Term?>)[Literal.Of(row), .. step.Passed.Select(variable => TermAt(batch, variable, row))])]);
        try
        {
            return endpoint is null
                ? throw new QueryException($"SERVICE {step.Service.Endpoint} cannot be called: the variable is not bound before it")
                : run.Services.Call(endpoint, step.Service, bindings, [step.Row, .. computed], run);
        }
        catch (GraphEndpointException error) when (step.Service.Silent && error is not StorageException)
        {
            return null;
        }
    }

    /// <summary>A silent service that fails gives one empty solution, which changes no row.</summary>
    private Batch Unchanged(Batch batch, IEnumerable<int> rows)
    {
        output.Start(batch.Count);
        output.Add([.. rows]);
        return Complete(batch, (_, _) => TermId.Unbound);
    }

    private IEnumerable<Batch> Extend(Batch batch, QueryResult answer)
    {
        foreach (var (values, count) in answer.Rows)
        {
            output.Start(count);
            for (var index = 0; index < count; index++)
            {
                output.Add((int)InlineValues.DecodeInteger(values[0][index]));
            }

            yield return Complete(batch, (column, index) => Own(values[column + 1][index], answer.Terms));
        }
    }

    /// <summary>A value that was sent stays as it is.</summary>
    private Batch Complete(Batch input, Func<int, int, TermId> valueAt)
    {
        var batch = output.Gather(input);
        for (var column = 0; column < columns.Length; column++)
        {
            var values = Batch.Reserve(ref columns[column], batch.Count);
            var sent = step.Passed.Contains(computed[column]) ? input[computed[column]] : null;
            for (var index = 0; index < batch.Count; index++)
            {
                values[index] = sent?[output.Sources[index]] is { IsBound: true } id ? id : valueAt(column, index);
            }

            batch.With(computed[column], values);
        }

        return batch;
    }

    /// <summary>The service has ids of its own.</summary>
    private TermId Own(TermId id, ITermDecoder theirs) =>
        !id.IsBound || id.IsInline || theirs == run.Terms ? id : run.Terms.IdOf(theirs.Decode(id));
}
