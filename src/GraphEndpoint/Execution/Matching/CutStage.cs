using System.Runtime.CompilerServices;
using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Matching;

/// <summary>Cuts or merges one relation by a batch of keys at a time. If nobody reads the values, it only counts or tests them.</summary>
internal sealed class CutStage : Stage
{
    private readonly QueryRun run;
    private readonly BatchCutter? cutter;
    private readonly BatchBuilder output;
    private readonly RowMarks? settled;
    private readonly Variable target;
    private readonly Variable? keyColumn;
    private readonly TermId constantKey;
    private readonly bool counts;
    private readonly bool needsOneMatch;
    private TermId[]? constantKeys;
    private TermId[]? values;

    public CutStage(MatchStep step, Demand demand, QueryRun run)
    {
        this.run = run;
        var direction = step.Triple.Towards(step.Fresh[0]);
        var key = direction.EndsOf(step.Triple).Key;
        (keyColumn, constantKey) = (key as Variable, key is Constant constant ? run.Terms.IdOf(constant.Term) : default);
        cutter = run.RelationOf(step.Triple) is { } relation
            ? new(relation.Open(direction, run.Data.ScopeOf(step.Graph)), step.IsMerge)
            : null;
        (target, counts) = (step.Count ?? step.Fresh[0], step.Count is not null);
        needsOneMatch = !counts && demand.IsMetByOneMatch(step.Fresh);
        settled = demand.Settled;
        output = new(run, demand.Variables.Without(target));
        Needs = demand.Reading(key.Variables).Without([target]);
    }

    public override IEnumerable<Batch> Run(IEnumerable<Batch> input)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (cutter is null)
        {
            yield break;
        }

        foreach (var batch in input)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            Start(batch, cutter);
            var hasMore = true;
            while (hasMore)
            {
                hasMore = Fill(batch, cutter);
                if (output.Count > 0)
                {
                    yield return output.Gather(batch).With(target, needsOneMatch ? null : values);
                }
            }
        }
    }

    private void Start(Batch batch, BatchCutter cuts)
    {
        if (keyColumn is null)
        {
            Batch.Reserve(ref constantKeys, batch.Count).AsSpan(0, batch.Count).Fill(constantKey);
        }

        cuts.Start(keyColumn is null ? constantKeys! : batch[keyColumn], batch.Count);
        for (var row = 0; settled is not null && row < batch.Count; row++)
        {
            if (settled.IsMarked(batch, row))
            {
                cuts.Skip(row);
            }
        }
    }

    /// <summary>Returns whether the batch has more output.</summary>
    private bool Fill(Batch batch, BatchCutter cuts)
    {
        if (counts || needsOneMatch)
        {
            output.Start(batch.Count);
            output.Advance(counts ? Count(batch.Count, cuts) : Test(batch.Count, cuts));
            return false;
        }

        run.Cancellation.ThrowIfCancellationRequested();
        if (settled?.IsMarked(batch, cuts.Current) == true)
        {
            cuts.Skip(cuts.Current);
        }

        // With room for a row each, a relation with one value for every key leaves the other columns as they are.
        output.Start(Math.Min(batch.Count, output.MostRows));
        output.Advance(cuts.Read(output.Free, Batch.Reserve(ref values, output.Capacity).AsSpan(0, output.Capacity)));
        return !cuts.IsDone;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Test(int rows, BatchCutter cuts)
    {
        var sources = output.Free;
        var kept = 0;
        for (var row = 0; row < rows; row++)
        {
            sources[kept] = row;
            kept += cuts.HasAny(row) ? 1 : 0;
        }

        return kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Count(int rows, BatchCutter cuts)
    {
        var sources = output.Free;
        var numbers = Batch.Reserve(ref values, rows);
        var kept = 0;
        for (var row = 0; row < rows; row++)
        {
            var count = cuts.CountOf(row);
            (sources[kept], numbers[kept]) = (row, InlineValues.OfInteger(count));
            kept += count > 0 ? 1 : 0;
        }

        return kept;
    }
}
