namespace GraphEndpoint.Benchmarks;

internal static class Averages
{
    public static double Median(this IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2;
    }

    public static double Percentile(this IEnumerable<double> values, int percent)
    {
        var sorted = values.Order().ToList();
        return sorted[(int)((sorted.Count - 1L) * percent / 100)];
    }

    public static double? GeometricMean(this IEnumerable<double> values) =>
        values.Average(double? (value) => Math.Log(value)) is { } mean ? Math.Exp(mean) : null;
}
