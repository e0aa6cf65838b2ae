namespace GraphEndpoint.Planning;

/// <summary>How rows fare in a pattern that they are passed into.</summary>
/// <param name="FanOut">The solutions for an average row.</param>
/// <param name="Share">The share of rows that have any.</param>
internal sealed record Partners(double FanOut, double Share)
{
    /// <summary>A sample cannot tell that all rows have a partner.</summary>
    private const double LeastShareWithout = 0.005;

    /// <summary>The share that a semi-join keeps, or an anti-join.</summary>
    public double ShareKept(bool isAnti) => isAnti ? Math.Max(1 - Share, LeastShareWithout) : Share;
}
