namespace GraphEndpoint.Benchmarks;

internal static class Turns
{
    /// <summary>Runs each contender once a round, for at least so many rounds and so long, and gives their medians in ms.</summary>
    /// <remarks>The turns are drawn anew for each round: in a fixed order, garbage collections keep hitting the same contender.</remarks>
    public static double[] Medians(Func<TimeSpan>[] contenders, int leastRounds, TimeSpan budget)
    {
        var times = Array.ConvertAll(contenders, _ => new List<double>());
        var spent = TimeSpan.Zero;
        var turns = contenders.Index().ToArray();
        var random = new Random(1);
        for (var round = 0; round < leastRounds || spent < budget; round++)
        {
            random.Shuffle(turns);
            foreach (var (index, run) in turns)
            {
                var time = run();
                times[index].Add(time.TotalMilliseconds);
                spent += time;
            }
        }

        return Array.ConvertAll(times, Averages.Median);
    }
}
