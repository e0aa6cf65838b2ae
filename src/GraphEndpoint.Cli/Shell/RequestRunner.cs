using GraphEndpoint.Cli.Shell.Input;
using GraphEndpoint.Cli.Terminal;
using GraphEndpoint.Explaining;
using GraphEndpoint.Languages;
using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Cli.Shell;

/// <summary>Runs the queries and updates of a shell.</summary>
internal sealed class RequestRunner(GraphDatabase database, UpdateOptions defaults, TimeSpan? timeout, ShellSettings settings)
{
    private readonly Declarations declarations = new(defaults.Query.BaseIri);

    /// <param name="statement">Anything but a command.</param>
    /// <param name="firstLine">What a syntax error calls the statement's first line.</param>
    /// <param name="cancellation">Stops this statement.</param>
    public void Run(Statement statement, long firstLine, CancellationToken cancellation)
    {
        var isQuery = !statement.IsUpdate && statement.Form != "";
        var language = isQuery ? settings.Language ?? LanguageOf(statement) : QueryLanguage.Sparql;
        var options = defaults.Query with { Language = language, BaseIri = declarations.BaseIri };
        var request = Request.Of(statement, language);
        var text = $"{(language == QueryLanguage.Sql ? "" : declarations.Prologue)}\n{request.Text}";
        declarations.Remember(statement.Outline);
        if (request.Explain is not null && !isQuery)
        {
            throw new GraphEndpointException("EXPLAIN needs a query: SELECT, ASK, CONSTRUCT or DESCRIBE");
        }

        var start = TimeProvider.System.GetTimestamp();
        using var deadline = new Deadline(timeout, cancellation) { Noun = isQuery ? "query" : "update" };
        try
        {
            if (statement.Form == "")
            {
                CheckDeclarations(statement, text, options);
                return;
            }

            if (request.Explain is { } wanted)
            {
                using var output = StandardStreams.OpenOutputText();
                Explain(text, options, wanted, output, deadline.Token);
            }
            else if (isQuery)
            {
                Answer(text, options, deadline.Token);
            }
            else
            {
                Updates.Report(database.Update(text, defaults with { Query = options }, deadline.Token));
            }
        }
        catch (SyntaxException error) when (error.SourceName == options.SourceName)
        {
            // The parser has also counted the line of remembered prefixes.
            throw new SyntaxException(error.Reason, error.SourceName, firstLine + error.Line - 2, error.Column, error.Excerpt);
        }
        catch (OperationCanceledException error) when (deadline.HasPassed)
        {
            throw new QueryException(deadline.Message, error);
        }

        if (settings.Timing)
        {
            StandardStreams.Say($"Time: {TimeProvider.System.GetElapsedTime(start).TotalMilliseconds:N1} ms");
        }
    }

    private static QueryLanguage LanguageOf(Statement query) => query.LooksLikeSql ? QueryLanguage.Sql : QueryLanguage.Sparql;

    /// <summary>An update may consist of declarations alone. Whatever else follows them is more likely a misspelled query.</summary>
    private static void CheckDeclarations(Statement statement, string text, QueryOptions options)
    {
        if (statement.Outline.Last(token => token.Text != ";").IsIri)
        {
            SparqlParser.ParseUpdate(text, options.BaseIri, options.SourceName);
        }
        else
        {
            SparqlParser.Parse(text, options.BaseIri, options.SourceName);
        }
    }

    private void Answer(string text, QueryOptions options, CancellationToken cancellation)
    {
        if (settings.Debug)
        {
            Explain(text, options, new() { Steps = true, Analyze = true }, Console.Error, cancellation);
        }

        using var result = database.Query(text, options, cancellation);
        if (settings.Format != ResultOutput.Table)
        {
            ResultOutput.Write(result, settings.Format);
        }
        else if (!ResultTable.Write(result, settings.MaxRows, repeatsHeader: true))
        {
            StandardStreams.Say("There are more rows. SETMAXROWS OFF shows all.");
        }
    }

    private void Explain(string text, QueryOptions options, ExplainOptions wanted, TextWriter output, CancellationToken cancellation)
    {
        var explanation = database.Explain(text, options, wanted, cancellation);
        output.Write(StandardStreams.Harmless(wanted.Format.Write(explanation)));
        if (explanation.Analysis is { IsComplete: false })
        {
            throw new OperationCanceledException(cancellation);
        }
    }
}
