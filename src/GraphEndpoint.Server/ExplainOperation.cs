using GraphEndpoint.Explaining;
using GraphEndpoint.Languages;
using GraphEndpoint.Server.Monitoring;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server;

/// <summary>Explains a query that is sent as it would be to the endpoint.</summary>
internal sealed class ExplainOperation(GraphDatabase database, SparqlEndpointOptions options, Supervisor supervisor)
{
    public async Task AnswerAsync(HttpContext context)
    {
        var inUrl = LanguageOf(ProtocolParameters.FromUrl(context.Request));
        var parameters = await ProtocolParameters.ReadAsync(context.Request, options.MaxQuerySize, inUrl);
        var query = parameters.One("query") ?? throw new BadHttpRequestException("the parameter 'query' is missing");
        var wanted = new ExplainOptions
        {
            Format = parameters.One("format") is { Length: > 0 } name ? ExplanationFormat.Parse(name) : ExplanationFormat.Json,
            Steps = parameters.IsTrue("steps"),
            Analyze = parameters.IsTrue("analyze"),
        };

        var request = QueryRequest.ForQuery(parameters, options, QueryRequest.EndpointBeside(context.Request)) with
        {
            Language = LanguageOf(parameters),
        };
        await supervisor.RunAsync(new(context, Operation.Explain, query, parameters), cancellation =>
        {
            var explanation = database.Explain(query, request, wanted, cancellation);

            // A run that reached the timeout still has counts to show.
            context.RequestAborted.ThrowIfCancellationRequested();
            return ResponseBody.SendTextAsync(context, wanted.Format.ContentType, wanted.Format.Write(explanation));
        });
    }

    public static QueryLanguage LanguageOf(ProtocolParameters parameters) => parameters.One("language")?.ToLowerInvariant() switch
    {
        null or "" or "sparql" => QueryLanguage.Sparql,
        "sql" => QueryLanguage.Sql,
        var other => throw new BadHttpRequestException($"there is no language '{other}'; choose sparql or sql"),
    };
}
