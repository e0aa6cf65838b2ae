using GraphEndpoint.Explaining;
using GraphEndpoint.Server.Monitoring;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server;

/// <summary>Explains a query that is sent as it would be to the endpoint.</summary>
internal sealed class ExplainOperation(GraphDatabase database, SparqlEndpointOptions options, Supervisor supervisor)
{
    public async Task AnswerAsync(HttpContext context)
    {
        var (query, request, parameters) = await ReadAsync(context.Request, options);
        var wanted = new ExplainOptions
        {
            Format = parameters.One("format") is { Length: > 0 } name ? ExplanationFormat.Parse(name) : ExplanationFormat.Json,
            Steps = parameters.IsTrue("steps"),
            Analyze = parameters.IsTrue("analyze"),
        };

        await supervisor.RunAsync(new(context, Operation.Explain, query, parameters), cancellation =>
        {
            var explanation = database.Explain(query, request, wanted, cancellation);

            // A run that reached the timeout still has counts to show.
            context.RequestAborted.ThrowIfCancellationRequested();
            return ResponseBody.SendTextAsync(context, wanted.Format.ContentType, wanted.Format.Write(explanation));
        });
    }

    /// <summary>Reads a query in either language, and how it is to be run.</summary>
    public static async Task<(string Query, QueryOptions Options, ProtocolParameters Parameters)> ReadAsync(
        HttpRequest request, SparqlEndpointOptions options)
    {
        var (parameters, language) = await ProtocolParameters.ReadInEitherLanguageAsync(request, options.MaxQuerySize);
        var query = parameters.One("query") ?? throw new BadHttpRequestException("the parameter 'query' is missing");
        var wanted = QueryRequest.ForQuery(parameters, options, QueryRequest.EndpointBeside(request));
        return (query, wanted with { Language = language }, parameters);
    }
}
