namespace GraphEndpoint.Tests.Browser;

/// <summary>Finds the system's Chromium. No browser is ever downloaded.</summary>
internal static class Chromium
{
    public const string Missing = "Chromium is not on the PATH; install it, or point GRAPH_ENDPOINT_CHROMIUM at it.";

    /// <summary>Milliseconds to wait for the page before a test fails.</summary>
    public const float Patience = 45_000;

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    public static string? Executable { get; } = Environment.GetEnvironmentVariable("GRAPH_ENDPOINT_CHROMIUM") ?? FindOnPath();

    /// <summary>Why browser tests are skipped, or null if they run. CI forbids skipping.</summary>
    public static string? ReasonToSkip { get; } =
        Executable is not null || Environment.GetEnvironmentVariable("GRAPH_ENDPOINT_REQUIRE_SUITES") == "1" ? null : Missing;

    private static string? FindOnPath()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return Names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
    }
}

/// <summary>A fact that needs Chromium.</summary>
public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Chromium.ReasonToSkip;
}

/// <summary>A theory that needs Chromium.</summary>
public sealed class BrowserTheoryAttribute : TheoryAttribute
{
    public BrowserTheoryAttribute() => Skip = Chromium.ReasonToSkip;
}
