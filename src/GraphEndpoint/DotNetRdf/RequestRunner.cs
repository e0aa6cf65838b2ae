using GraphEndpoint.DotNetRdf.Text;
using GraphEndpoint.Formats;
using GraphEndpoint.Terms;
using VDS.RDF;
using VDS.RDF.Query;
using VDS.RDF.Update;

namespace GraphEndpoint.DotNetRdf;

/// <summary>Runs the text of a query or update, and fails with dotNetRDF's exceptions.</summary>
internal sealed class RequestRunner(GraphDatabase database, QuerySettings? settings)
{
    private readonly ResultDelivery delivery = new(NodeMapper.Of(database));

    public ResultKind Query(SparqlQuery query, IRdfHandler? rdfHandler, ISparqlResultsHandler? resultsHandler)
    {
        ArgumentNullException.ThrowIfNull(query);
        string text;
        try
        {
            text = QueryText.Of(query);
        }
        catch (GraphEndpointException error)
        {
            throw new RdfQueryException(error.Message, error);
        }

        return Query(text, rdfHandler, resultsHandler, query);
    }

    public void Update(SparqlUpdateCommandSet commands)
    {
        ArgumentNullException.ThrowIfNull(commands);
        string text;
        try
        {
            text = UpdateText.Of(commands);
        }
        catch (GraphEndpointException error)
        {
            throw new SparqlUpdateException(error.Message, error);
        }

        Update(text, commands);
    }

    /// <summary>The parsed query, if there is one, gives the timeout and the prefixes of a graph.</summary>
    public ResultKind Query(string text, IRdfHandler? rdfHandler, ISparqlResultsHandler? resultsHandler, SparqlQuery? parsed = null)
    {
        using var limit = LimitOf(parsed?.Timeout ?? 0);
        try
        {
            using var result = database.Query(text, QuerySettings.ToOptions(null, settings), limit.Token);
            var rows = parsed is { PartialResultsOnTimeout: true } ? UntilCancelled(result.ReadTerms()) : result.ReadTerms();
            switch (result.Kind)
            {
                case ResultKind.Graph:
                    ArgumentNullException.ThrowIfNull(rdfHandler);
                    delivery.SendTriples(rows, rdfHandler, parsed?.NamespaceMap);
                    break;
                case ResultKind.Boolean:
                    ArgumentNullException.ThrowIfNull(resultsHandler);
                    ResultDelivery.SendBoolean(result.Rows.Any(), resultsHandler);
                    break;
                default:
                    ArgumentNullException.ThrowIfNull(resultsHandler);
                    delivery.SendSolutions(result.Variables, rows, resultsHandler);
                    break;
            }

            return result.Kind;
        }
        catch (OperationCanceledException) when (limit.IsCancellationRequested)
        {
            throw new RdfQueryTimeoutException($"The query reached its timeout of {parsed?.Timeout} ms.");
        }
        catch (SyntaxException error) when (parsed is null)
        {
            throw new VDS.RDF.Parsing.RdfParseException(error.Message, error);
        }
        catch (GraphEndpointException error)
        {
            throw new RdfQueryException(Describe(error, text), error);
        }
    }

    public void Update(string text, SparqlUpdateCommandSet? parsed = null)
    {
        using var limit = LimitOf(parsed?.Timeout ?? 0);
        try
        {
            database.Update(text, parameters: null, settings, limit.Token);
        }
        catch (OperationCanceledException) when (limit.IsCancellationRequested)
        {
            throw new SparqlUpdateTimeoutException($"The update reached its timeout of {parsed?.Timeout} ms.");
        }
        catch (SyntaxException error) when (parsed is null)
        {
            throw new VDS.RDF.Parsing.RdfParseException(error.Message, error);
        }
        catch (GraphEndpointException error)
        {
            throw new SparqlUpdateException(Describe(error, text), error);
        }
    }

    /// <summary>The line and column are those of a text that the caller has never seen.</summary>
    private static string Describe(GraphEndpointException error, string text) =>
        error is SyntaxException ? $"{error.Message}, in the request as it was written out:\n{text}" : error.Message;

    private static CancellationTokenSource LimitOf(long milliseconds) =>
        milliseconds is > 0 and <= int.MaxValue ? new((int)milliseconds) : new();

    private static IEnumerable<Term?[]> UntilCancelled(IEnumerable<Term?[]> rows)
    {
        using var reader = rows.GetEnumerator();
        while (TryMoveNext())
        {
            yield return reader.Current;
        }

        bool TryMoveNext()
        {
            try
            {
                return reader.MoveNext();
            }
            catch (OperationCanceledException)
            {
                return false;
            }
        }
    }
}
