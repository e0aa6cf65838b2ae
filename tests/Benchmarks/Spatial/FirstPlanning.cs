namespace GraphEndpoint.Benchmarks.Spatial;

/// <summary>Planning on a database that has just been opened, which includes whatever statistics are gathered on demand.</summary>
/// <param name="First">The milliseconds of each query, when only those before it have been planned.</param>
/// <param name="Again">Those of a second pass.</param>
internal sealed record FirstPlanning(List<double> First, List<double> Again)
{
    public double ExtraMilliseconds => Math.Max(0, First.Sum() - Again.Sum());

    public static FirstPlanning Measure(string folder, List<WindowQuery> queries)
    {
        // The first opening lets the runtime compile everything.
        OpenAndPlan(folder, queries);
        return OpenAndPlan(folder, queries);
    }

    private static FirstPlanning OpenAndPlan(string folder, List<WindowQuery> queries)
    {
        using var database = GeoData.Open(folder);
        using var snapshot = database.Acquire();
        List<double> Pass() => queries.ConvertAll(query => query.TimePlanning(snapshot).TotalMilliseconds);
        return new(Pass(), Pass());
    }
}
