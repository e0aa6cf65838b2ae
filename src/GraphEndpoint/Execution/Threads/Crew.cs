using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using GraphEndpoint.Execution.Stages;

namespace GraphEndpoint.Execution.Threads;

/// <summary>
/// Works through a window of morsels and gives their output in order, so the number of threads changes no result. The consumer
/// works too, and never waits for a helper to start; a helper that finds nothing to do goes back to the thread pool.
/// </summary>
/// <param name="first">One instance of the pipeline.</param>
/// <param name="compile">Makes another.</param>
/// <param name="inputs">Takes back the morsels' input.</param>
/// <param name="outputs">Holds what is produced ahead of the consumer.</param>
internal sealed class Crew(Stage first, Func<Stage> compile, BatchPool inputs, BatchPool outputs) : IThreadPoolWorkItem
{
    /// <summary>How far a morsel may get ahead of the consumer.</summary>
    public const int MostReadyBatches = 24;

    private const int PatienceMilliseconds = 2;

    /// <summary>Of all queries. With more of them than cores, helping only takes time from another.</summary>
    private static int helpersInProcess;

    private readonly object sync = new();
    private readonly List<Morsel> window = [];
    private readonly ConcurrentQueue<Stage> idle = new([first]);
    private int helpers;
    private int waiting;
    private bool isStopped;

    // What the consumer was given last, and gives up by asking for more.
    private Batch? lent;
    private Morsel? held;

    /// <summary>For the consumer.</summary>
    public int Count => window.Count;

    public void Add(Morsel morsel)
    {
        lock (sync)
        {
            window.Add(morsel);
            Wake();
        }
    }

    /// <summary>Asks for one more helper, up to so many here and so many in the process.</summary>
    public void Recruit(int most, int mostInProcess)
    {
        if (Volatile.Read(ref helpers) >= most || Volatile.Read(ref helpersInProcess) >= mostInProcess)
        {
            return;
        }

        lock (sync)
        {
            if (window.Count(IsClaimable) > 1)
            {
                helpers++;
                Interlocked.Increment(ref helpersInProcess);
                ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
            }
        }
    }

    /// <summary>For the consumer: does one piece of work. Returns the next batch of output if that has come of it.</summary>
    public Batch? Step()
    {
        TakeBack();
        var head = window[0];
        Morsel? claimed;
        lock (sync)
        {
            while (!head.Ready.TryDequeue(out lent))
            {
                if (head.IsDone)
                {
                    window.RemoveAt(0);
                    head.Failure?.Throw();
                    return null;
                }

                if ((claimed = Claim()) is not null)
                {
                    held = claimed;
                    break;
                }

                Wait(Timeout.Infinite);
            }

            if (lent is not null)
            {
                Wake();
                return lent;
            }
        }

        (claimed, held) = (held!, null);
        if (claimed != head)
        {
            WorkAhead(claimed);
            return null;
        }

        // The head's output needs no copy, as long as nobody else goes on with it.
        var batch = Advance(head);
        held = batch is null ? null : head;
        if (batch is null)
        {
            Release(head, isDone: true, ready: null);
        }

        return batch;
    }

    /// <summary>For the consumer, once it has cancelled the pipelines: waits until no helper touches the data any more.</summary>
    public void Stop()
    {
        TakeBack();
        lock (sync)
        {
            isStopped = true;
            Wake();
            while (window.Exists(morsel => morsel.IsClaimed))
            {
                Wait(Timeout.Infinite);
            }
        }

        window.ForEach(morsel => morsel.Output?.Dispose());
    }

    void IThreadPoolWorkItem.Execute()
    {
        while (ClaimAsHelper() is { } morsel)
        {
            WorkAhead(morsel);
        }

        Interlocked.Decrement(ref helpersInProcess);
    }

    private static bool IsClaimable(Morsel morsel) => !morsel.IsClaimed && !morsel.IsDone && morsel.Ready.Count < MostReadyBatches;

    private Morsel? ClaimAsHelper()
    {
        lock (sync)
        {
            while (!isStopped)
            {
                if (Claim() is { } morsel)
                {
                    return morsel;
                }

                if (!Wait(PatienceMilliseconds))
                {
                    break;
                }
            }

            helpers--;
            return null;
        }
    }

    private Morsel? Claim()
    {
        var morsel = window.Find(IsClaimable);
        morsel?.IsClaimed = true;
        return morsel;
    }

    private void WorkAhead(Morsel morsel)
    {
        var copy = Advance(morsel, isCopied: true);
        Release(morsel, isDone: copy is null, copy);
    }

    private Batch? Advance(Morsel morsel, bool isCopied = false)
    {
        try
        {
            morsel.Pipeline ??= idle.TryDequeue(out var pipeline) ? pipeline : compile();
            morsel.Output ??= morsel.Pipeline.Run(morsel.Input).GetEnumerator();
            if (morsel.Output.MoveNext())
            {
                return isCopied ? outputs.Copy(morsel.Output.Current) : morsel.Output.Current;
            }

            morsel.Output.Dispose();
            morsel.Input.ForEach(inputs.Return);
            idle.Enqueue(morsel.Pipeline);
        }
        catch (Exception error)
        {
            morsel.Failure = ExceptionDispatchInfo.Capture(error);
        }

        return null;
    }

    private void Release(Morsel morsel, bool isDone, Batch? ready)
    {
        lock (sync)
        {
            (morsel.IsClaimed, morsel.IsDone) = (false, isDone);
            if (ready is not null)
            {
                morsel.Ready.Enqueue(ready);
            }

            Wake();
        }
    }

    private void TakeBack()
    {
        if (lent is not null)
        {
            outputs.Return(lent);
        }

        if (held is not null)
        {
            Release(held, isDone: false, ready: null);
        }

        (lent, held) = (null, null);
    }

    private bool Wait(int milliseconds)
    {
        waiting++;
        var wasWoken = Monitor.Wait(sync, milliseconds);
        waiting--;
        return wasWoken;
    }

    private void Wake()
    {
        if (waiting > 0)
        {
            Monitor.PulseAll(sync);
        }
    }
}
