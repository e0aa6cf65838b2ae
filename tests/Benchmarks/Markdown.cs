namespace GraphEndpoint.Benchmarks;

/// <summary>Prints tables of figures to standard output.</summary>
internal static class Markdown
{
    public static string Figure(double? value) => value switch
    {
        null => "–",
        >= 100 => $"{value:F0}",
        >= 10 => $"{value:F1}",
        > 0 and < 1 => $"{value:F3}",
        _ => $"{value:F2}",
    };

    public static double Mebibytes(long bytes) => bytes / (1024.0 * 1024);

    public static void WriteHeader(params string[] headings)
    {
        WriteRow(headings);
        Console.WriteLine("|---|" + string.Concat(Enumerable.Repeat("--:|", headings.Length - 1)));
    }

    public static void WriteVerdict(bool isMet, string target) => Console.WriteLine($"\n{(isMet ? "Met" : "MISSED")}: {target}.");

    public static void WriteRow(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
