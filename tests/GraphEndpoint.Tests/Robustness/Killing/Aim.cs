using GraphEndpoint.Verification.Fuzzing;

namespace GraphEndpoint.Tests.Robustness.Killing;

internal enum Activity
{
    /// <summary>Small updates and uploads, which go through the log.</summary>
    Commits,

    /// <summary>A write over HTTP that is too large for the log.</summary>
    Fold,
    BackgroundMerge,
    Load,
    Compact,
}

/// <summary>Times the kills that are meant for one activity, and counts what became of them.</summary>
/// <remarks>The range of the delay grows after a hit and shrinks after a miss, so it follows the activity's length.</remarks>
internal sealed class Aim(Activity activity)
{
    private const int LongestMilliseconds = 400;

    private int range;

    public Activity Activity => activity;

    public int Kills { get; private set; }

    public int Hits { get; private set; }

    public int Acknowledged { get; set; }

    public int UnansweredAndWhole { get; set; }

    public int UnansweredAndAbsent { get; set; }

    /// <summary>How long to wait after the activity has been seen to start.</summary>
    public int NextDelay(Dice dice) => dice.Below(1000) * range / 1000;

    public void Count(bool isHit)
    {
        Kills++;
        Hits += isHit ? 1 : 0;
        range = isHit ? Math.Min(LongestMilliseconds, (range * 5 / 4) + 10) : range * 2 / 3;
    }

    public override string ToString() =>
        $"| {Activity} | {Kills} | {Hits} | {Acknowledged} | {UnansweredAndWhole} | {UnansweredAndAbsent} |";
}
