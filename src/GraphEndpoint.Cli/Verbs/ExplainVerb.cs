using System.CommandLine;
using GraphEndpoint.Cli.Terminal;
using GraphEndpoint.Explaining;

namespace GraphEndpoint.Cli.Verbs;

internal sealed class ExplainVerb : QueryingVerb
{
    private readonly Option<bool> steps;
    private readonly Option<bool> analyze;
    private readonly Option<ExplanationFormat> format;

    public ExplainVerb()
        : base("explain", "Show a query's graph, how it is rewritten, and its plan.")
    {
        steps = With(new Option<bool>("--steps") { Description = "Show what each rule changes when it fires." });
        analyze = With(new Option<bool>("--analyze") { Description = "Run the query, and show actual rows and times." });
        format = With(CommonOptions.Parsed(
            "--format", "NAME", $"One of {ExplanationFormat.Names}. [default: text]", ExplanationFormat.Parse));
    }

    protected override void Answer(
        ParseResult line, GraphDatabase database, string query, QueryOptions options, CancellationToken cancellation)
    {
        var wanted = new ExplainOptions
        {
            Format = line.GetValue(format) ?? ExplanationFormat.Text,
            Steps = line.GetValue(steps),
            Analyze = line.GetValue(analyze),
        };
        var explanation = database.Explain(query, options, wanted, cancellation);
        using var output = StandardStreams.OpenOutputText();
        output.Write(StandardStreams.Harmless(wanted.Format.Write(explanation)));
        if (explanation.Analysis is { IsComplete: false })
        {
            throw new OperationCanceledException(cancellation);
        }
    }
}
