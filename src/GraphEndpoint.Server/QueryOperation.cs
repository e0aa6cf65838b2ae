using GraphEndpoint.Languages;
using GraphEndpoint.Server.Monitoring;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server;

/// <summary>The query operation of the SPARQL 1.1 Protocol. A query runs on its request's thread, a chunk at a time.</summary>
internal sealed class QueryOperation(GraphDatabase database, SparqlEndpointOptions options, Supervisor supervisor, UpdateOperation updates)
{
    public async Task AnswerAsync(HttpContext context)
    {
        var parameters = await ProtocolParameters.ReadAsync(context.Request, options.MaxQuerySize);
        var isPost = HttpMethods.IsPost(context.Request.Method);
        switch (parameters.One("query"), parameters.One("update"))
        {
            case ({ } query, null):
                await RunAsync(context, query, QueryLanguage.Sparql, parameters);
                break;
            case (null, null) when parameters.IsEmpty && !isPost:
                using (var description = ServiceDescription.Of(QueryRequest.UrlOf(context.Request), options))
                {
                    await ResponseBody.SendAsync(context, description, context.RequestAborted);
                }

                break;
            case (null, null):
                throw new BadHttpRequestException("the parameter 'query' is missing");
            case (null, _) when isPost:
                await updates.AnswerAsync(context, parameters);
                break;
            default:
                throw new BadHttpRequestException("an update must be sent with POST, and without a query");
        }
    }

    public async Task AnswerSqlAsync(HttpContext context)
    {
        var parameters = await ProtocolParameters.ReadAsync(context.Request, options.MaxQuerySize, QueryLanguage.Sql);
        var query = parameters.One("query") ?? throw new BadHttpRequestException("the parameter 'query' is missing");
        await RunAsync(context, query, QueryLanguage.Sql, parameters);
    }

    private Task RunAsync(HttpContext context, string query, QueryLanguage language, ProtocolParameters parameters) =>
        supervisor.RunAsync(new(context, Operation.Query, query, parameters), async cancellation =>
        {
            var wanted = QueryRequest.ForQuery(parameters, options, QueryRequest.UrlOf(context.Request)) with { Language = language };
            var snapshot = database.Acquire(wanted.Viewpoint, cancellation);
            using var result = database.Query(snapshot, query, wanted, cancellation);
            RequestedTime.Confirm(context.Response, snapshot);
            await ResponseBody.SendAsync(context, result, cancellation);
        });
}
