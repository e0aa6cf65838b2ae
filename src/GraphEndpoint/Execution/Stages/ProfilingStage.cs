using GraphEndpoint.Planning;

namespace GraphEndpoint.Execution.Stages;

/// <summary>Counts and times another stage. A run without a profile has none of these.</summary>
internal sealed class ProfilingStage : Stage
{
    private readonly Stage inner;
    private readonly Profile profile;
    private readonly StepCounts counts;

    public ProfilingStage(Stage inner, Step step, Profile profile)
    {
        this.inner = inner;
        this.profile = profile;
        counts = profile.Of(step);
        Needs = inner.Needs;
    }

    public override IEnumerable<Batch> Run(IEnumerable<Batch> input)
    {
        using var batches = inner.Run(input).GetEnumerator();
        while (Advance(batches))
        {
            counts.Rows += batches.Current.Count;
            yield return batches.Current;
        }
    }

    private bool Advance(IEnumerator<Batch> batches)
    {
        var consumer = profile.SwitchTo(counts);
        try
        {
            return batches.MoveNext();
        }
        finally
        {
            profile.SwitchTo(consumer);
        }
    }
}
