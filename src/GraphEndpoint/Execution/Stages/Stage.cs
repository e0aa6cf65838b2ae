using System.Runtime.CompilerServices;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution.Stages;

/// <summary>Runs one step of a plan. It pulls non-empty batches and yields non-empty batches, and may be run again and again.</summary>
internal abstract class Stage
{
    /// <summary>What it needs from the stage before it.</summary>
    public Demand Needs { get; protected init; }

    public abstract IEnumerable<Batch> Run(IEnumerable<Batch> input);
}

internal sealed class PipelineStage : Stage
{
    private readonly Stage[] stages;

    public PipelineStage(Stage[] stages, Demand needs)
    {
        this.stages = stages;
        Needs = needs;
    }

    public override IEnumerable<Batch> Run(IEnumerable<Batch> input)
    {
        foreach (var stage in stages)
        {
            input = stage.Run(input);
        }

        return input;
    }
}

/// <summary>A stage that gives at most one batch for each that it takes.</summary>
internal abstract class MappingStage(QueryRun run) : Stage
{
    public sealed override IEnumerable<Batch> Run(IEnumerable<Batch> input)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        foreach (var batch in input)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            if (Map(batch) is { Count: > 0 } output)
            {
                yield return output;
            }
        }
    }

    protected abstract Batch Map(Batch input);
}

/// <summary>A stage that keeps some rows as they are.</summary>
internal abstract class SelectingStage(Demand demand, QueryRun run) : MappingStage(run)
{
    private readonly BatchBuilder output = new(run, demand.Variables);

    protected sealed override Batch Map(Batch input)
    {
        output.Start(input.Count);
        Select(input, output);
        return output.Select(input);
    }

    /// <summary>Adds the rows to keep, in order.</summary>
    protected abstract void Select(Batch input, BatchBuilder kept);
}

/// <summary>A stage that turns each row into any number of rows, and can pause in the middle of one when its output is full.</summary>
internal abstract class ExpandingStage(Demand demand, VariableSet computed, QueryRun run) : Stage
{
    private readonly RowMarks? settled = demand.Settled;

    protected BatchBuilder Output { get; } = new(run, demand.Variables - computed);

    public sealed override IEnumerable<Batch> Run(IEnumerable<Batch> input)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        foreach (var batch in input)
        {
            Attach(batch);
            var (row, isOpen) = (0, false);
            while (row < batch.Count)
            {
                run.Cancellation.ThrowIfCancellationRequested();
                Output.Start();
                StartOutput();
                Fill(batch, ref row, ref isOpen);
                if (Output.Count > 0)
                {
                    yield return AddComputed(batch, Output.Gather(batch));
                }
            }
        }
    }

    protected abstract void Attach(Batch input);

    /// <summary>Makes room in the stage's own buffers for the output's capacity.</summary>
    protected abstract void StartOutput();

    /// <summary>Starts on a row. Returns false to have the output so far sent first, and be called again.</summary>
    protected abstract bool Open(int row);

    /// <summary>Adds more of the open row's output. Returns false when there is no more.</summary>
    protected abstract bool Expand(int row);

    protected abstract Batch AddComputed(Batch input, Batch output);

    /// <summary>Whether EXISTS already has its answer for a row.</summary>
    protected bool IsSettled(Batch input, int row) => settled is not null && settled.IsMarked(input, row);

    /// <summary>Adds output from a row on, until it is full or the input ends.</summary>
    protected virtual void Fill(Batch input, ref int row, ref bool isOpen)
    {
        while (row < input.Count && Output.Room > 0)
        {
            if (!IsSettled(input, row))
            {
                if (!isOpen && !Open(row))
                {
                    return;
                }

                isOpen = Expand(row);
                if (isOpen)
                {
                    // Going back to the caller lets it check for cancellation, even while a long row gives no output.
                    return;
                }
            }

            isOpen = false;
            row++;
        }
    }
}
