using System.Runtime.InteropServices;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Planning.Refining;

/// <summary>
/// Marks each long enough run of row-wise steps for several threads, with as much of a grouping or a top-k sort after it as
/// each morsel can do for itself. The plan is the same on any number of cores.
/// </summary>
internal sealed class Parallelism(VariableFactory variables, Tuning tuning)
{
    private const double LeastWork = 30_000;
    private const double WorkPerMorsel = 10_000;
    private const double LeastInputRows = 32;
    private const int FewestMorsels = 8;
    private const int MostMorsels = 64;
    private const int LargestMorsel = 1 << 16;

    /// <summary>Threads run ahead of the consumer by some batches only, so a morsel should not give many more.</summary>
    private const double MostOutputRows = 16 * Tuning.LargestBatch;

    /// <summary>A partial grouping or sort must leave at most this share of the rows.</summary>
    private const double GreatestShareLeft = 0.25;

    public Seq<Step> Add(List<Step> steps)
    {
        for (var start = 1; start < steps.Count; start++)
        {
            var hasRows = tuning.IsEager || steps[start - 1].EstimatedRows >= LeastInputRows;
            if (hasRows && steps[start] is not (SieveStep or ContainsStep { IsFused: true }))
            {
                start = AddAt(steps, start);
            }
        }

        return steps.ToSeq();
    }

    /// <summary>Returns the index of the last step that it has dealt with.</summary>
    private int AddAt(List<Step> steps, int start)
    {
        var end = steps.FindIndex(start, step => !step.IsRowWise()) is >= 0 and var found ? found : steps.Count;
        var next = steps.ElementAtOrDefault(end);

        // Values that are only written out need no id that other threads know.
        while (next is null or SliceStep && end > start && steps[end - 1] is BindStep or DropStep)
        {
            end--;
        }

        var (inputRows, outputRows) = (steps[start - 1].EstimatedRows, steps[end - 1].EstimatedRows);
        var work = StepFacts.RowsHandled(CollectionsMarshal.AsSpan(steps)[start..end], inputRows) + (outputRows * WorkPerRow(next));
        if (work < LeastWork && !tuning.IsEager)
        {
            return end;
        }

        var morsels = Math.Clamp(work / WorkPerMorsel, 1, MostMorsels);
        var parts = Split(next, outputRows, ref morsels);
        Seq<Step> body = [.. steps[start..end], .. parts?.Each ?? []];
        if (body.All(step => step is DropStep))
        {
            return end;
        }

        var rows = inputRows / (parts is null ? Math.Max(morsels, outputRows / MostOutputRows) : morsels);
        var morselRows = tuning.IsEager ? Math.Min(2, tuning.BatchRows) : (int)Math.Clamp(rows, 1, LargestMorsel);
        steps.RemoveRange(start, end - start + (parts is null ? 0 : 1));
        steps.Insert(start, new ParallelStep(body, inputRows, morselRows) { EstimatedRows = body[^1].EstimatedRows });
        steps.InsertRange(start + 1, parts?.All ?? []);
        return start + (parts?.All.Count ?? 0);
    }

    private static double WorkPerRow(Step? step) => step switch
    {
        GroupStep group => group.Keys.Count + group.Aggregates.Sum(each => each.Arguments.Sum(argument => argument.Facts.Size - 1)),
        SortStep sort => sort.Keys.Sum(key => key.Expression.Facts.Size - 1),
        _ => 0,
    };

    /// <summary>Takes fewer and larger morsels if only those reduce the rows enough.</summary>
    private PartialGroups? Split(Step? next, double rows, ref double morsels)
    {
        var leftByEach = next switch
        {
            GroupStep group => Math.Max(1, group.EstimatedRows),
            SortStep { Limit: { } limit } sort when sort.Keys.All(key => key.Expression.Facts.IsStable) => Math.Max(1, limit),
            _ => double.NaN,
        };
        var most = tuning.IsEager ? morsels : Math.Min(morsels, GreatestShareLeft * rows / leftByEach);
        if (double.IsNaN(leftByEach) || most < Math.Min(morsels, FewestMorsels))
        {
            return null;
        }

        var parts = next is GroupStep grouping
            ? PartialGroups.Of(grouping, most * leftByEach, variables)
            : new([next! with { EstimatedRows = most * leftByEach }], [next]);
        morsels = parts is null ? morsels : most;
        return parts;
    }
}
