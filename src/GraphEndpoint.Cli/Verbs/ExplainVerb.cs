using System.CommandLine;
using GraphEndpoint.Cli.Terminal;

namespace GraphEndpoint.Cli.Verbs;

internal sealed class ExplainVerb : QueryingVerb
{
    private const string Text = "text";

    private readonly Option<bool> steps;

    public ExplainVerb()
        : base("explain", "Show a query's graph, how it is rewritten, and its plan, without running it.")
    {
        steps = With(new Option<bool>("--steps") { Description = "Show the query graph after each rule that fires." });
        Add(CommonOptions.Parsed(
            "--format", "NAME", "Only text.", name => name == Text ? name : throw CommonOptions.UnknownFormat(name, Text)));
    }

    protected override void Answer(
        ParseResult line, GraphDatabase database, string query, QueryOptions options, CancellationToken cancellation)
    {
        var explanation = database.Explain(query, options, line.GetValue(steps));
        cancellation.ThrowIfCancellationRequested();
        using var output = StandardStreams.OpenOutputText();
        output.WriteLine(StandardStreams.Harmless(explanation.TrimEnd()));
    }
}
