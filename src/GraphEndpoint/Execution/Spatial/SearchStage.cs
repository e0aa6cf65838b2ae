using GraphEndpoint.Execution.Kernels;
using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Planning.Spatial;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage.Spatial;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Spatial;

/// <summary>The index scan with refinement. With a window from each row, it is a spatial join.</summary>
internal sealed class SearchStage : ExpandingStage
{
    private const int ChunkEntries = 128;

    private readonly SpatialProbe probe;
    private readonly Variable? unrefined;
    private readonly QueryRun run;
    private readonly SpatialCursor? cursor;
    private readonly Refinement refinement;
    private readonly BatchExpression window;
    private readonly TermMaker maker;
    private readonly SpatialEntry[] entries = new SpatialEntry[ChunkEntries];
    private TermId[]? windows;
    private TermId[]? found;
    private TermId[]? marks;

    // The open row: the box that is being searched, or the next geometry without one.
    private int box;
    private int nextUnplaced;

    public SearchStage(SearchStep step, Demand demand, QueryRun run)
        : base(demand, step.Binds, run)
    {
        (probe, unrefined, this.run) = (step.Probe, step.Unrefined, run);
        cursor = PointIndexes.Of(probe, run.Data.Snapshot)?.Open();
        refinement = new(probe.Test, probe.TargetIsLeft, run);
        (window, maker) = (new(probe.Window, run), new(run));
        Needs = demand.Without(step.Binds).Reading(probe.Window.Variables);
    }

    protected override void Attach(Batch input) =>
        window.EvaluateIds(input, Kernel.AllRows(input), maker, Batch.Reserve(ref windows, input.Count));

    protected override void StartOutput()
    {
        Batch.Reserve(ref found, Output.Capacity);
        Batch.Reserve(ref marks, Output.Capacity);
    }

    protected override bool Open(int row)
    {
        refinement.MoveWindowTo(windows![row]);
        (box, nextUnplaced) = (0, 0);
        if (refinement.Boxes is [var first, ..])
        {
            cursor?.Search(first);
        }

        return true;
    }

    protected override bool Expand(int row)
    {
        if (!refinement.Window.IsPlaced)
        {
            return probe.IsExact && refinement.Window.Shape is not null && ExpandUnplaced(row);
        }

        while (Output.Room > 0 && cursor is not null && box < refinement.Boxes.Length)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            var chunk = entries.AsSpan(0, Math.Min(ChunkEntries, Output.Room));
            var count = cursor.Read(chunk);
            Refine(chunk[..count], row);
            if (count < chunk.Length && ++box < refinement.Boxes.Length)
            {
                cursor.Search(refinement.Boxes[box]);
            }
        }

        return cursor is not null && box < refinement.Boxes.Length;
    }

    protected override Batch AddComputed(Batch input, Batch output) =>
        (unrefined is null ? output : output.With(unrefined, marks)).With(probe.Target, found);

    private void Refine(ReadOnlySpan<SpatialEntry> chunk, int row)
    {
        foreach (ref readonly var entry in chunk)
        {
            // A wide geometry may meet the boxes on both sides of the antimeridian.
            if (box > 0 && refinement.Boxes[0].Intersects(entry.Box))
            {
                continue;
            }

            if (!probe.IsExact || (unrefined is not null && !entry.IsPlainPoint))
            {
                Add(entry.Id, row, mark: TermId.True);
                continue;
            }

            refinement.Target.MoveTo(entry);
            if (refinement.Passes())
            {
                Add(entry.Id, row);
            }
        }
    }

    /// <summary>What is empty or in an unknown reference system can be related only to its like.</summary>
    private bool ExpandUnplaced(int row)
    {
        var unplaced = run.Data.Snapshot.Geometries.Unplaced;
        for (; nextUnplaced < unplaced.Count && Output.Room > 0; nextUnplaced++)
        {
            refinement.Target.MoveTo(unplaced[nextUnplaced]);
            if (refinement.Passes())
            {
                Add(unplaced[nextUnplaced], row);
            }
        }

        return nextUnplaced < unplaced.Count;
    }

    private void Add(TermId id, int row, TermId mark = default)
    {
        (found![Output.Count], marks![Output.Count]) = (id, mark);
        Output.Add(row);
    }
}
