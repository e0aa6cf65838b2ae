namespace GraphEndpoint.Cli;

/// <summary>Gives back the memory of a large query once the server is idle, when the collector would never run by itself.</summary>
internal sealed class HeapTrimmer : IDisposable
{
    private const long WorthGivingBack = 64 << 20;

    /// <summary>Probes and metrics allocate less than this in a period.</summary>
    private const long QuietAllocation = 1 << 20;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(5);

    private readonly Func<bool> isIdle;
    private readonly Timer timer;
    private long allocated;
    private long sizeWhenTrimmed;

    public HeapTrimmer(Func<bool> isIdle)
    {
        this.isIdle = isIdle;
        timer = new(_ => Check(), null, Period, Period);
    }

    private static long HeapSize => Math.Max(GC.GetGCMemoryInfo().TotalCommittedBytes, GC.GetTotalMemory(forceFullCollection: false));

    public void Dispose() => timer.Dispose();

    private void Check()
    {
        var before = allocated;
        allocated = GC.GetTotalAllocatedBytes();
        if (allocated - before < QuietAllocation && isIdle() && HeapSize > sizeWhenTrimmed + WorthGivingBack)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            sizeWhenTrimmed = HeapSize;
        }
    }
}
