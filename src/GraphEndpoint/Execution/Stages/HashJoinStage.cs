using System.Runtime.CompilerServices;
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
    private readonly JoinProbe search = new();
    private Batch? probe;
    private JoinTable? table;

    /// <summary>By probe row, its next partner; null if the rows must be taken one by one.</summary>
    private int[]? pending;
    private int[]? partners;
    private int candidate;

    public HashJoinStage(HashJoinStep step, Demand demand, QueryRun run)
        : base(demand, step.Build.Columns, run)
    {
        tables = JoinTableCache.Of(step.Build, demand, run);
        shared = step.Build.Shared;
        wanted = demand.Variables & step.Build.Columns;
        buffers = new TermId[tables.Columns.Count][];
        needsOneMatch = demand.IsMetByOneMatch(step.Build.Columns - step.Build.Keys);
        Needs = demand.Reading(tables.Reads);
    }

    protected override void Attach(Batch input)
    {
        probe = input;
        pending = tables.HasParameters ? null : search.FindAll(table = tables.Only, input);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Fill(Batch input, ref int row, ref bool isOpen)
    {
        if (pending is null)
        {
            base.Fill(input, ref row, ref isOpen);
            return;
        }

        var sources = Output.Free;
        var (next, count) = (row, 0);
        while (next < input.Count && count < sources.Length)
        {
            var partner = IsSettled(input, next) ? JoinTable.End : pending[next];
            while (partner != JoinTable.End && count < sources.Length)
            {
                (sources[count], partners![count]) = (next, partner);
                count++;
                partner = needsOneMatch ? JoinTable.End : table!.Next(partner);
            }

            pending[next] = partner;
            next += partner == JoinTable.End ? 1 : 0;
        }

        row = next;
        Output.Advance(count);
    }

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
        candidate = search.First(table, probe!, row);
        return true;
    }

    protected override bool Expand(int row)
    {
        for (var tries = 0; candidate != JoinTable.End && Output.Room > 0 && tries < MostTries; tries++)
        {
            if (search.IsCompatible(candidate, probe!, row))
            {
                partners![Output.Count] = candidate;
                Output.Add(row);
                if (needsOneMatch)
                {
                    return false;
                }
            }

            candidate = search.Next(candidate);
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
                if (pending is null && shared.Contains(variable))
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
