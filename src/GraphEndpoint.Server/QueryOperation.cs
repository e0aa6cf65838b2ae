using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Writing;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server;

/// <summary>The query operation of the SPARQL 1.1 Protocol. A query runs on its request's thread, a chunk at a time.</summary>
internal sealed class QueryOperation(GraphDatabase database, SparqlEndpointOptions options)
{
    public async Task AnswerAsync(HttpContext context, ProtocolParameters parameters)
    {
        var isPost = HttpMethods.IsPost(context.Request.Method);
        switch (parameters.One("query"), parameters.One("update"))
        {
            case ({ } query, null):
                await RunAsync(context, query, new QueryRequest(context, parameters, options));
                break;
            case (null, null) when parameters.IsEmpty && !isPost:
                using (var description = ServiceDescription.Of(QueryRequest.UrlOf(context.Request), options))
                {
                    await SendAsync(context, description, context.RequestAborted);
                }

                break;
            case (null, null):
                throw new BadHttpRequestException("the parameter 'query' is missing");
            case (null, _) when isPost:
                await Problem.UpdatesNotImplemented.SendAsync(context.Response);
                break;
            default:
                throw new BadHttpRequestException("an update must be sent with POST, and without a query");
        }
    }

    /// <summary>Nothing is sent before the first chunk is whole, so most failures still get a proper status.</summary>
    private static async Task SendAsync(HttpContext context, QueryResult result, CancellationToken cancellation)
    {
        var representation = ContentNegotiation.Choose(context.Request.Headers.Accept, result.Kind);
        using var writer = ResultWriter.Create(result, representation.Format);
        var chunk = writer.NextChunk();

        var response = context.Response;
        response.ContentType = representation.ContentType;
        response.ContentLength = writer.IsComplete ? chunk.Length : null;
        if (HttpMethods.IsHead(context.Request.Method))
        {
            return;
        }

        // Each write waits while the client is behind, and the query waits with it.
        await response.BodyWriter.WriteAsync(chunk, cancellation);
        while (!writer.IsComplete)
        {
            await response.BodyWriter.WriteAsync(writer.NextChunk(), cancellation);
        }
    }

    private Task RunAsync(HttpContext context, string query, QueryRequest request) => request.WithinTimeoutAsync(async cancellation =>
    {
        using var result = database.Query(query, request.OptionsAt(QueryRequest.UrlOf(context.Request)), cancellation);
        await SendAsync(context, result, cancellation);
    });
}
