using GraphEndpoint.Execution.Matching;
using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Functions.Spatial;
using GraphEndpoint.Planning.Spatial;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Execution.Spatial;

/// <summary>Gives some of a pipeline's rows, among them all that a sort by distance can put within its limit.</summary>
internal sealed class NearestStage : Stage
{
    private const int FirstCandidates = 8;

    /// <summary>Two distances this close may be equal in another unit.</summary>
    private const double Margin = 1e-9;

    private readonly NearestStep step;
    private readonly QueryRun run;
    private readonly Stage body;
    private readonly Batch candidates;
    private readonly TermId[] column = new TermId[Batch.MaxRows];
    private readonly GeometryOperand target;

    /// <summary>The least distances so far, negated so that the greatest is at hand.</summary>
    private readonly PriorityQueue<bool, double> nearest = new();

    public NearestStage(NearestStep step, Demand demand, QueryRun run)
    {
        (this.step, this.run) = (step, run);
        body = StageCompiler.Compile(step.Body, new Demand(demand.Variables.With(step.Target)), run);
        candidates = new Batch(run.Width).With(step.Target, column);
        target = new(run);
        Needs = new([]);
    }

    public override IEnumerable<Batch> Run(IEnumerable<Batch> input)
    {
        foreach (var _ in input)
        {
            nearest.Clear();
            foreach (var count in Unplaced().Concat(Placed()).Where(count => count > 0))
            {
                candidates.Count = count;
                foreach (var output in body.Run([candidates]))
                {
                    Note(output);
                    yield return output;
                }
            }
        }
    }

    /// <summary>The distance of anything without a box is an error, and errors sort first.</summary>
    private IEnumerable<int> Unplaced()
    {
        if (run.RelationOf(step.Triple)?.Open(Direction.Backward, GraphScope.Union) is not { } cursor)
        {
            yield break;
        }

        var (objects, subjects, last) = (new TermId[Batch.MaxRows], new TermId[Batch.MaxRows], TermId.Unbound);
        foreach (var gap in GapsBetween(run.Data.Snapshot.Geometries.PlacedRanges))
        {
            cursor.Scan(gap);
            while (cursor.Read(objects, subjects, []) is > 0 and var read)
            {
                var count = 0;
                for (var row = 0; row < read; last = objects[row++])
                {
                    column[count] = objects[row];
                    count += objects[row] == last ? 0 : 1;
                }

                yield return count;
            }
        }
    }

    private static IEnumerable<IdRange> GapsBetween(IReadOnlyList<IdRange> ranges) =>
        ranges.Select(range => new TermId(range.Last.Bits + 1)).Prepend(IdRange.All.First)
            .Zip(ranges.Select(range => new TermId(range.First.Bits - 1)).Append(IdRange.All.Last))
            .Select(ends => new IdRange(ends.First, ends.Second))
            .Where(gap => !gap.IsEmpty);

    private IEnumerable<int> Placed()
    {
        var cursor = run.Data.Snapshot.Geometries.Open();
        var origin = step.Origin.Bounds!.Value;
        cursor.Nearest(box => IsOnGlobe(box) ? Globe.LeastDistance(origin, box) : double.NegativeInfinity);
        for (var wanted = (int)Math.Clamp(step.Rows, FirstCandidates, Batch.MaxRows); ; wanted = Math.Min(2 * wanted, Batch.MaxRows))
        {
            run.Cancellation.ThrowIfCancellationRequested();
            var count = 0;
            while (count < wanted && cursor.TryReadNearest(out var entry, out var bound) && MayMatter(bound))
            {
                column[count++] = entry.Id;
            }

            yield return count;
            if (count < wanted)
            {
                yield break;
            }
        }
    }

    private static bool IsOnGlobe(Box box) => box is { MinY: >= -90, MaxY: <= 90 };

    private bool MayMatter(double distance) =>
        nearest.Count < step.Rows || (nearest.TryPeek(out _, out var negated) && distance <= -negated * (1 + Margin));

    private void Note(Batch output)
    {
        var ids = output[step.Target];
        for (var row = 0; row < output.Count; row++)
        {
            target.MoveTo(ids[row]);
            var distance = target.IsPlainPoint ? Globe.Distance(target.Bounds.MinX, target.Bounds.MinY, step.Origin)
                : target.Shape is { } shape ? Globe.Distance(shape, step.Origin)
                : null;
            nearest.Enqueue(true, -(distance ?? double.NegativeInfinity));
            if (nearest.Count > step.Rows)
            {
                nearest.Dequeue();
            }
        }
    }
}
