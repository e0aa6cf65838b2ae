using GraphEndpoint.Execution.Tables;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Stages;

internal sealed class HashJoinStage : ExpandingStage
{
    /// <summary>How many rows of the table to try before cancellation is checked again.</summary>
    private const int MostTries = 65_536;

    private readonly JoinTableCache tables;
    private readonly VariableSet shared;
    private readonly VariableSet wanted;
    private readonly TermId[]?[] buffers;
    private readonly bool needsOneMatch;
    private Batch? probe;
    private JoinTable? table;
    private int[]? partners;
    private int candidate;

    public HashJoinStage(HashJoinStep step, Demand demand, QueryRun run)
        : base(demand, step.Build.Columns, run)
    {
        tables = new(step.Build, demand, run);
        shared = step.Build.Shared;
        wanted = demand.Variables & step.Build.Columns;
        buffers = new TermId[tables.Columns.Count][];
        needsOneMatch = demand.IsMetByOneMatch(step.Build.Columns - step.Build.Keys);
        Needs = demand.Reading(tables.Reads);
    }

    protected override void Attach(Batch input) => probe = input;

    protected override void StartOutput() => Batch.Reserve(ref partners, Output.Capacity);

    protected override bool Open(int row)
    {
        // One output batch takes its partners from one table.
        var next = tables.For(probe!, row);
        if (next != table && Output.Count > 0)
        {
            return false;
        }

        table = next;
        candidate = table.First(probe!, row);
        return true;
    }

    protected override bool Expand(int row)
    {
        for (var tries = 0; candidate != JoinTable.End && Output.Room > 0 && tries < MostTries; tries++)
        {
            if (table!.IsCompatible(candidate, probe!, row))
            {
                partners![Output.Count] = candidate;
                Output.Add(row);
                if (needsOneMatch)
                {
                    return false;
                }
            }

            candidate = table.Next(candidate);
        }

        return candidate != JoinTable.End;
    }

    protected override Batch AddComputed(Batch input, Batch output)
    {
        for (var column = 0; column < buffers.Length; column++)
        {
            var variable = tables.Columns[column];
            if (wanted.Contains(variable))
            {
                var target = Batch.Reserve(ref buffers[column], output.Count);
                table!.Rows.Gather(column, partners.AsSpan(0, output.Count), target);
                if (shared.Contains(variable))
                {
                    FillUnbound(target, input[variable]);
                }

                output.With(variable, target);
            }
        }

        return output;
    }

    private void FillUnbound(TermId[] target, TermId[] probed)
    {
        var sources = Output.Sources;
        for (var row = 0; row < sources.Length; row++)
        {
            target[row] = target[row].IsBound ? target[row] : probed[sources[row]];
        }
    }
}
