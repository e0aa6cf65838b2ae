using GraphEndpoint.Explaining;
using GraphEndpoint.Server.Monitoring;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server;

/// <summary>Explains a query that is sent as it would be to the endpoint.</summary>
internal sealed class ExplainOperation(GraphDatabase database, SparqlEndpointOptions options, Supervisor supervisor)
{
    public async Task AnswerAsync(HttpContext context)
    {
        var parameters = await ProtocolParameters.ReadAsync(context.Request, options.MaxQuerySize);
        var query = parameters.One("query") ?? throw new BadHttpRequestException("the parameter 'query' is missing");
        if (parameters.One("language") is { Length: > 0 } language && !language.Equals("sparql", StringComparison.OrdinalIgnoreCase))
        {
            throw new BadHttpRequestException($"there is no language '{language}'; the only one is sparql");
        }

        var wanted = new ExplainOptions
        {
            Format = parameters.One("format") is { Length: > 0 } name ? ExplanationFormat.Parse(name) : ExplanationFormat.Json,
            Steps = parameters.IsTrue("steps"),
            Analyze = parameters.IsTrue("analyze"),
        };

        var request = QueryRequest.ForQuery(parameters, options, QueryRequest.EndpointBeside(context.Request));
        await supervisor.RunAsync(new(context, Operation.Explain, query, parameters), cancellation =>
        {
            var explanation = database.Explain(query, request, wanted, cancellation);

            // A run that reached the timeout still has counts to show.
            context.RequestAborted.ThrowIfCancellationRequested();
            return ResponseBody.SendTextAsync(context, wanted.Format.ContentType, wanted.Format.Write(explanation));
        });
    }
}
