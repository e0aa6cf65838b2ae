using GraphEndpoint.Formats;
using GraphEndpoint.Terms;
using VDS.RDF;
using VDS.RDF.Parsing;
using VDS.RDF.Parsing.Handlers;
using VDS.RDF.Query;

namespace GraphEndpoint.DotNetRdf;

/// <summary>Feeds a result to dotNetRDF's handlers while it is computed. A handler that declines more ends the query.</summary>
internal sealed class ResultDelivery(NodeMapper nodes)
{
    /// <summary>The graph or the result set that a query gives to its handlers.</summary>
    public static object Collect(Func<IRdfHandler, ISparqlResultsHandler, ResultKind> run)
    {
        var (graph, results) = (new Graph(), new SparqlResultSet());
        return run(new GraphHandler(graph), new ResultSetHandler(results)) == ResultKind.Graph ? graph : results;
    }

    public void SendTriples(IEnumerable<Term?[]> triples, IRdfHandler handler, INamespaceMapper? namespaces = null)
    {
        handler.StartRdf();
        Finish(handler.EndRdf, () =>
            namespaces?.Prefixes.All(prefix => handler.HandleNamespace(prefix, namespaces.GetNamespaceUri(prefix))) != false
            && triples.All(terms => handler.HandleTriple(new(NodeOf(terms[0]), NodeOf(terms[1]), NodeOf(terms[2])))));

        INode NodeOf(Term? term) => nodes.ToNode(term!, handler);
    }

    public void SendSolutions(IReadOnlyList<string> variables, IEnumerable<Term?[]> rows, ISparqlResultsHandler handler)
    {
        handler.StartResults();
        Finish(handler.EndResults, () =>
            variables.All(handler.HandleVariable) && rows.All(row => handler.HandleResult(new SparqlResult(variables.Zip(row, Bind)))));

        KeyValuePair<string, INode?> Bind(string variable, Term? term) => new(variable, term is null ? null : nodes.ToNode(term, handler));
    }

    public static void SendBoolean(bool answer, ISparqlResultsHandler handler)
    {
        handler.StartResults();
        Finish(handler.EndResults, () =>
        {
            handler.HandleBooleanResult(answer);
            return true;
        });
    }

    /// <summary>A handler is told once whether it got a sound result. One that it cut short itself is sound.</summary>
    private static void Finish(Action<bool> end, Func<bool> send)
    {
        try
        {
            send();
        }
        catch (RdfParsingTerminatedException)
        {
            // A handler's other way to decline.
        }
        catch
        {
            end(false);
            throw;
        }

        end(true);
    }
}
