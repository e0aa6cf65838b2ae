using GraphEndpoint.Cli.Terminal;
using GraphEndpoint.Languages;

namespace GraphEndpoint.Cli.Shell;

/// <summary>What the SET commands change.</summary>
internal sealed class ShellSettings(bool isInteractive)
{
    public const int RowsAtTerminal = 100;

    public bool Debug { get; set; }

    public bool Timing { get; set; } = isInteractive;

    public string Format { get; set; } = ResultOutput.Table;

    /// <summary>Null to tell by each query's text.</summary>
    public QueryLanguage? Language { get; set; }

    /// <summary>The most rows that a table shows, or null for all.</summary>
    public int? MaxRows { get; set; } = isInteractive && !Console.IsOutputRedirected ? RowsAtTerminal : null;
}
