using System.CommandLine;
using GraphEndpoint.Cli.Terminal;
using GraphEndpoint.Server;

namespace GraphEndpoint.Cli.Verbs;

internal sealed class ServeVerb : Verb
{
    private const string DefaultUrl = "http://127.0.0.1:7878";

    private readonly Argument<string[]> files;
    private readonly Option<string> folder;
    private readonly Option<string> urls;
    private readonly Option<TimeSpan?> timeout;
    private readonly Option<long?> memoryLimit;
    private readonly Option<bool> unionDefaultGraph;

    public ServeVerb()
        : base("serve", "Answer SPARQL queries over HTTP, after loading any files given.")
    {
        files = With(CommonOptions.Files(ArgumentArity.ZeroOrMore));
        folder = With(CommonOptions.Database("The database. [default: a temporary one]", required: false));
        urls = With(CommonOptions.Parsed(
            "--urls", "URL;URL", $"Where to listen; port 0 takes a free one. [default: {DefaultUrl}]",
            text => WebServer.CheckUrls(text)));
        timeout = With(CommonOptions.Timeout(whenAbsent: "60s"));
        memoryLimit = With(CommonOptions.MemoryLimit());
        unionDefaultGraph = With(CommonOptions.UnionDefaultGraph());
    }

    protected override void Run(ParseResult line)
    {
        var sources = DataFiles.Find(line.GetValue(files) ?? []);
        var options = new SparqlEndpointOptions
        {
            Timeout = line.GetResult(timeout) is null ? new SparqlEndpointOptions().Timeout : line.GetValue(timeout),
            UnionDefaultGraph = line.GetValue(unionDefaultGraph),
        };

        var path = line.GetValue(folder);
        using var interruption = new Interruption();
        using var database = path is null ? GraphDatabase.CreateTemporary() : GraphDatabase.OpenOrCreate(path);
        if (sources.Length > 0)
        {
            DataFiles.LoadAndReport(database, sources, DataFiles.Within(line.GetValue(memoryLimit)), interruption.Token);
        }
        else if (database.GetStatistics().Statements == 0)
        {
            StandardStreams.Say("The database is empty.");
        }

        WebServer.RunAsync(database, options, line.GetValue(urls) ?? DefaultUrl, interruption.Token).GetAwaiter().GetResult();
    }
}
