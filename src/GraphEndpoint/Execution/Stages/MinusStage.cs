using GraphEndpoint.Execution.Tables;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution.Stages;

/// <summary>Drops the rows that are compatible with a row of the table and share a bound variable with it.</summary>
internal sealed class MinusStage : SelectingStage
{
    private readonly JoinTableCache tables;
    private readonly JoinProbe search = new();
    private readonly CancellationToken cancellation;

    /// <summary>By column of the table, where the variable's substituted value is, if it is a parameter.</summary>
    private readonly Variable?[] substitutions;

    public MinusStage(MinusStep step, Demand demand, QueryRun run)
        : base(demand, run)
    {
        tables = JoinTableCache.Of(step.Build, new([], CountsDuplicates: false), run);
        cancellation = run.Cancellation;
        substitutions = [.. tables.Columns.Select(column => step.Build.Parameters.SourceOf(column))];
        Needs = demand.Reading(tables.Reads);
    }

    protected override void Select(Batch input, BatchBuilder kept)
    {
        var partners = tables.Columns.IsEmpty || tables.HasParameters ? null : search.FindAll(tables.Only, input);
        for (var row = 0; row < input.Count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (partners is null ? tables.Columns.IsEmpty || !IsRemoved(input, row) : partners[row] == JoinTable.End)
            {
                kept.Add(row);
            }
        }
    }

    private bool IsRemoved(Batch input, int row)
    {
        var table = tables.For(input, row);
        for (var candidate = search.First(table, input, row); candidate != JoinTable.End; candidate = search.Next(candidate))
        {
            if (search.IsCompatible(candidate, input, row) && SharesVariable(table.Rows, candidate, input, row))
            {
                return true;
            }
        }

        return false;
    }

    private bool SharesVariable(RowTable rows, int candidate, Batch input, int row)
    {
        for (var column = 0; column < substitutions.Length; column++)
        {
            var isConstant = substitutions[column] is { } source && input[source][row].IsBound;
            if (!isConstant && rows[column][candidate].IsBound && input[rows.Variables[column]][row].IsBound)
            {
                return true;
            }
        }

        return false;
    }
}
