using System.CommandLine;
using GraphEndpoint.Cli.Terminal;
using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Writing;

namespace GraphEndpoint.Cli.Verbs;

internal sealed class QueryVerb : QueryingVerb
{
    private const string Table = "table";

    private readonly Option<string> format;

    public QueryVerb()
        : base("query", "Answer a SPARQL query.")
    {
        var names = $"{Table}, {CommonOptions.NamesOf(ResultFormats.All)}";
        format = With(CommonOptions.Parsed(
            "--format", "NAME", $"One of {names}. [default: table on a terminal, otherwise tsv or ttl]",
            name => name == Table || ResultFormats.FromName(name) is not null
                ? name
                : throw CommonOptions.UnknownFormat(name, names)));
    }

    protected override void Answer(
        ParseResult line, GraphDatabase database, string query, QueryOptions options, CancellationToken cancellation)
    {
        using var result = database.Query(query, options, cancellation);
        var name = line.GetValue(format);
        if (name == Table || (name is null && !Console.IsOutputRedirected))
        {
            ResultTable.Write(result);
            return;
        }

        using var output = StandardStreams.OpenOutput();
        ResultWriter.Write(result, Choose(name is null ? null : ResultFormats.FromName(name), result.Kind), output);
    }

    private static ResultFormat Choose(ResultFormat? asked, ResultKind kind) => (asked, kind) switch
    {
        (null, ResultKind.Graph) => ResultFormat.Turtle,
        (ResultFormat.Json, ResultKind.Graph) => ResultFormat.JsonLd,
        (ResultFormat.Xml, ResultKind.Graph) => ResultFormat.RdfXml,
        _ => asked ?? ResultFormat.Tsv,
    };
}
