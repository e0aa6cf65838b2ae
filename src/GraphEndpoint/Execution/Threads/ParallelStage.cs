using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Planning;

namespace GraphEndpoint.Execution.Threads;

/// <summary>Cuts its input into morsels and runs a pipeline on each, on several threads if the work lasts. It runs only once.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Its one run disposes the token source.")]
internal sealed class ParallelStage : Stage
{
    private const int MorselsPerThread = 4;
    private const int LargestMorsel = 32 * Batch.MaxRows;

    /// <summary>Shorter work is over before another thread has woken up.</summary>
    private static readonly TimeSpan WorkWorthSharing = TimeSpan.FromMicroseconds(150);

    private readonly ParallelStep step;
    private readonly QueryRun run;
    private readonly CancellationTokenSource stop;
    private readonly BatchPool inputs;
    private readonly Crew crew;
    private readonly long bytesPerThread;

    public ParallelStage(ParallelStep step, Demand demand, QueryRun run)
    {
        (this.step, this.run) = (step, run);
        stop = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        var token = stop.Token;
        var first = Compile();
        Needs = first.Needs;
        inputs = new(Needs.Variables, run.Width);
        crew = new(first, Compile, inputs, new(demand.Variables, run.Width));
        var ids = (Crew.MostReadyBatches * Batch.MaxRows * (long)demand.Variables.Count) + ((long)step.MorselRows * Needs.Variables.Count);
        bytesPerThread = MorselsPerThread * sizeof(ulong) * ids;

        Stage Compile() => StageCompiler.Compile(step.Body, new(demand.Variables, demand.CountsDuplicates), run.Fork(token));
    }

    public override IEnumerable<Batch> Run(IEnumerable<Batch> input)
    {
        var tuning = run.Data.Tuning;
        using var lease = run.Memory.Open("its threads");
        using var morsels = Morsels(input).GetEnumerator();
        var (start, threads, hasInput) = (Stopwatch.GetTimestamp(), 1, true);

        // A profile has one clock.
        var mayShare = tuning.Threads > 1 && run.Profile is null;
        try
        {
            while (true)
            {
                if (mayShare && (tuning.IsEager || Stopwatch.GetElapsedTime(start) > WorkWorthSharing))
                {
                    (threads, mayShare) = (ThreadsThatFit(tuning.Threads, lease), false);
                }

                while (crew.Count < (threads == 1 ? 1 : MorselsPerThread * threads) && hasInput && (hasInput = morsels.MoveNext()))
                {
                    crew.Add(morsels.Current);
                }

                if (crew.Count == 0)
                {
                    yield break;
                }

                crew.Recruit(threads - 1, tuning.IsEager ? int.MaxValue : Environment.ProcessorCount - 1);
                if (crew.Step() is { } batch)
                {
                    yield return batch;
                }
            }
        }
        finally
        {
            stop.Cancel();
            crew.Stop();
            stop.Dispose();
        }
    }

    private int ThreadsThatFit(int threads, QueryMemory.Lease lease)
    {
        while (threads > 1 && !lease.TryHold(threads * bytesPerThread))
        {
            threads /= 2;
        }

        return threads;
    }

    /// <summary>Their bounds depend on the rows alone, so that partial sums of doubles come out the same each time.</summary>
    private IEnumerable<Morsel> Morsels(IEnumerable<Batch> input)
    {
        List<Batch> batches = [];
        var (rowsSoFar, missing, room) = (0L, step.MorselRows, 0);
        foreach (var batch in input)
        {
            for (var start = 0; start < batch.Count;)
            {
                if (room == 0)
                {
                    batches.Add(inputs.Rent(room = Math.Min(missing, Batch.MaxRows)));
                }

                var count = Math.Min(room, batch.Count - start);
                inputs.Append(batches[^1], batch, start, count);
                (start, room, missing, rowsSoFar) = (start + count, room - count, missing - count, rowsSoFar + count);
                if (missing == 0)
                {
                    yield return new(batches);

                    // More rows than were expected get larger morsels.
                    var growth = Math.Max(1, rowsSoFar / Math.Max(1, step.InputRows));
                    (batches, missing) = ([], (int)Math.Min(step.MorselRows * growth, Math.Max(step.MorselRows, LargestMorsel)));
                }
            }
        }

        if (batches.Count > 0)
        {
            yield return new(batches);
        }
    }
}
