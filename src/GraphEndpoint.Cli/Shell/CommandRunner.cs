using System.Globalization;
using GraphEndpoint.Cli.Shell.Input;
using GraphEndpoint.Cli.Terminal;
using GraphEndpoint.Languages;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Cli.Shell;

/// <summary>Carries out the shell's own commands.</summary>
internal sealed class CommandRunner(GraphCommands graphs, ShellSettings settings)
{
    private const string Help = """
        Type a query in SPARQL or SQL, a SPARQL update, or PREFIX declarations, which are remembered.
        One that is whole on its first line runs at once. End a longer one with ; or an empty line.

        EXPLAIN [ANALYZE] [STEPS] query      Show its graph, its rewrites and its plan.
        LOADXML "name" "path" [option...]    Load an XML document as a new graph. Its references come from:
            USEDTD, USEINLINEXSD, USEXSDSCHEMALOCATION, USEXSDFILE "path", ID "names" IDREF "names",
            or nowhere with IGNOREIDIDREF. KEEPWHITESPACE keeps text that is only white space.
        LOADRDF "name" "path" [VERTEXMODEL]  Load an RDF file as a new graph.
        LISTGRAPHS                           List the graphs and their sizes.
        DELETEGRAPH "name"                   Remove a graph.
        SETDEBUG ON|OFF                      Trace how each query is rewritten, planned and run.
        SETFORMAT name                       table, csv, tsv, json, xml, ttl, nt and others.
        SETLANGUAGE AUTO|SPARQL|SQL          How queries are read.
        SETMAXROWS number|OFF                The most rows that a table shows.
        SETTIMING ON|OFF                     Say how long each query or update took.
        HELP                                 Show this.
        EXIT                                 Leave, as Ctrl-D does. Ctrl-C stops a statement.
        """;

    public bool HasExited { get; private set; }

    public void Run(Statement statement, CancellationToken cancellation)
    {
        var words = new CommandWords(statement.Text[statement.Outline[0].Offset..]);
        switch (words.Name)
        {
            case "LOADXML":
                graphs.LoadXml(words, cancellation);
                break;
            case "LOADRDF":
                graphs.LoadRdf(words, cancellation);
                break;
            case "LISTGRAPHS":
                graphs.List(words, cancellation);
                break;
            case "DELETEGRAPH":
                graphs.Delete(words, cancellation);
                break;
            case "SETDEBUG":
                settings.Debug = ReadSwitch(words);
                StandardStreams.Say(settings.Debug ? "Debug mode active." : "Debug mode inactive.");
                break;
            case "SETFORMAT":
                settings.Format = ResultOutput.ParseFormat(words.Last(words.Take("the name of a format")).ToLowerInvariant());
                break;
            case "SETLANGUAGE":
                settings.Language = ReadLanguage(words);
                break;
            case "SETMAXROWS":
                settings.MaxRows = ReadMaxRows(words);
                break;
            case "SETTIMING":
                settings.Timing = ReadSwitch(words);
                break;
            case "HELP":
                ShowHelp();
                break;
            case "EXIT" or "QUIT":
                HasExited = words.Last(true);
                break;
            default:
                throw new GraphEndpointException($"'{statement.Outline[0].Text}' starts no command, query or update; see HELP");
        }
    }

    private static void ShowHelp()
    {
        using var output = StandardStreams.OpenOutputText();
        output.WriteLine(Help);
    }

    private static bool ReadSwitch(CommandWords words) => words.Last(words.Choose("ON", "OFF")) == "ON";

    private static QueryLanguage? ReadLanguage(CommandWords words) => words.Last(words.Choose("AUTO", "SPARQL", "SQL")) switch
    {
        "SPARQL" => QueryLanguage.Sparql,
        "SQL" => QueryLanguage.Sql,
        _ => null,
    };

    private static int? ReadMaxRows(CommandWords words) => words.Last(words.Take("a number or OFF")) switch
    {
        var word when word.Equals("OFF", StringComparison.OrdinalIgnoreCase) => null,
        var word when int.TryParse(word, CultureInfo.InvariantCulture, out var rows) && rows > 0 => rows,
        var word => throw new GraphEndpointException($"SETMAXROWS takes a positive number or OFF, not '{word}'"),
    };
}
