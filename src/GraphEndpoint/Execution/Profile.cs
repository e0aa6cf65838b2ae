using System.Diagnostics;
using GraphEndpoint.Planning;

namespace GraphEndpoint.Execution;

/// <summary>What one step did, over all the times that it ran.</summary>
internal sealed class StepCounts
{
    /// <summary>The rows that it passed on.</summary>
    public long Rows { get; set; }

    /// <summary>Without the time of the steps that feed it, or of the pipelines that it runs.</summary>
    public TimeSpan OwnTime => Stopwatch.GetElapsedTime(0, Ticks);

    public long Ticks { get; set; }
}

/// <summary>The counts of one run of a plan. At any moment its clock runs for one step, or for none.</summary>
internal sealed class Profile
{
    private readonly Dictionary<Step, StepCounts> counts = new(ReferenceEqualityComparer.Instance);
    private StepCounts? running;
    private long since;

    public StepCounts Of(Step step) => counts.TryGetValue(step, out var known) ? known : counts[step] = new();

    /// <summary>Lets the clock run for another step, and returns the one that it ran for.</summary>
    public StepCounts? SwitchTo(StepCounts? next)
    {
        var (previous, now) = (running, Stopwatch.GetTimestamp());
        previous?.Ticks += now - since;
        (running, since) = (next, now);
        return previous;
    }
}
