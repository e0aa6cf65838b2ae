namespace GraphEndpoint.Tests.EndToEnd;

/// <summary>A fact about signals or pipes.</summary>
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Windows has no SIGTERM or EPIPE." : null;
}
