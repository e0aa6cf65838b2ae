using GraphEndpoint.Explaining;
using GraphEndpoint.Terms;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server;

/// <summary>Explains a query that is sent as it would be to the endpoint.</summary>
internal sealed class ExplainOperation(GraphDatabase database, SparqlEndpointOptions options)
{
    public Task AnswerAsync(HttpContext context, ProtocolParameters parameters)
    {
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

        // Relative IRIs must mean what they would mean at the endpoint.
        var endpoint = IriReference.Resolve(QueryRequest.UrlOf(context.Request).TrimEnd('/'), "sparql");
        var request = new QueryRequest(context, parameters, options);
        return request.WithinTimeoutAsync(cancellation =>
        {
            var explanation = database.Explain(query, request.OptionsAt(endpoint), wanted, cancellation);

            // A run that reached the timeout still has counts to show.
            context.RequestAborted.ThrowIfCancellationRequested();
            context.Response.ContentType = wanted.Format.ContentType;
            return context.Response.WriteAsync(wanted.Format.Write(explanation), context.RequestAborted);
        });
    }
}
