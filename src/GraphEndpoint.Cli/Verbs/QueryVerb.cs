using System.CommandLine;
using GraphEndpoint.Cli.Terminal;

namespace GraphEndpoint.Cli.Verbs;

internal sealed class QueryVerb : QueryingVerb
{
    private readonly Option<string> format;

    public QueryVerb()
        : base("query", "Answer a SPARQL or SQL query.")
    {
        format = With(CommonOptions.Parsed(
            "--format", "NAME", $"One of {ResultOutput.FormatNames}. [default: table on a terminal, otherwise tsv or ttl]",
            ResultOutput.ParseFormat));
    }

    protected override void Answer(
        ParseResult line, GraphDatabase database, string query, QueryOptions options, CancellationToken cancellation)
    {
        using var result = database.Query(query, options, cancellation);
        ResultOutput.Write(result, line.GetValue(format));
    }
}
