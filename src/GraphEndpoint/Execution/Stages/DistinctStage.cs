using GraphEndpoint.Execution.Spilling;
using GraphEndpoint.Execution.Tables;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Stages;

/// <summary>Passes each row on the first time that it comes, so it keeps the order, and streams while memory lasts.</summary>
internal sealed class DistinctStage : Stage
{
    private readonly QueryRun run;
    private readonly VariableSet columns;

    /// <summary>The other columns that are needed: the parameters, which are the same in every row.</summary>
    private readonly VariableSet others;
    private readonly BatchBuilder output;

    public DistinctStage(DistinctStep step, Demand demand, QueryRun run)
    {
        this.run = run;
        columns = step.Columns;
        others = demand.Variables - columns;
        output = new(run, demand.Variables);
        Needs = new(demand.Variables | columns, CountsDuplicates: false);
    }

    public override IEnumerable<Batch> Run(IEnumerable<Batch> input)
    {
        using var seen = new SeenKeys(columns.Count, run);
        var keys = new KeyReader(columns);
        TermId[]? parameters = null;
        foreach (var batch in input)
        {
            parameters ??= [.. others.Select(variable => batch[variable][0])];
            keys.Attach(batch);
            output.Start(batch.Count);
            output.Add(seen.Add(keys.Columns, batch.Count));
            if (output.Count > 0)
            {
                yield return output.Select(batch);
            }
        }

        foreach (var batch in seen.Postponed().ToBatches(columns, run.Width))
        {
            for (var index = 0; index < others.Count; index++)
            {
                Array.Fill(Batch.Reserve(ref batch.Columns[others[index].Index], batch.Count), parameters![index]);
            }

            yield return batch;
        }
    }
}
