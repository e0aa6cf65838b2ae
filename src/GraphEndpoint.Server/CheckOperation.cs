using System.Text.Json.Nodes;
using GraphEndpoint.Languages;
using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.Server.Monitoring;
using GraphEndpoint.Terms;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server;

/// <summary>Parses a query or update and runs nothing. An editor asks while its user types, so a fault is an answer and no error.</summary>
internal sealed class CheckOperation(GraphDatabase database, SparqlEndpointOptions options, Supervisor supervisor)
{
    public async Task AnswerAsync(HttpContext context)
    {
        var (parameters, language) = await ProtocolParameters.ReadInEitherLanguageAsync(context.Request, options.MaxQuerySize);
        var answer = new JsonObject { ["valid"] = true };
        await supervisor.Reads.TakeAsync(context);
        try
        {
            Parse(parameters, language, QueryRequest.EndpointBeside(context.Request));
        }
        catch (SyntaxException fault)
        {
            answer = new() { ["valid"] = false, ["reason"] = fault.Reason, ["line"] = fault.Line, ["column"] = fault.Column };
        }
        finally
        {
            supervisor.Reads.Release();
        }

        await ResponseBody.SendTextAsync(context, "application/json", answer.ToJsonString() + "\n");
    }

    private void Parse(ProtocolParameters parameters, QueryLanguage language, string baseIri)
    {
        switch (parameters.One("query"), parameters.One("update"))
        {
            case ({ } query, null):
                var wanted = QueryRequest.ForQuery(parameters, options, baseIri);

                // Only SQL is lowered with the help of the data.
                using (var snapshot = database.Acquire(new(language == QueryLanguage.Sql ? wanted.Viewpoint.AsOf : null)))
                {
                    (wanted with { Language = language }).Lower(query, snapshot);
                }

                break;
            case (null, { } update):
                SparqlParser.ParseUpdate(update, baseIri, maxNesting: options.MaxNesting);
                break;
            default:
                throw new BadHttpRequestException("give one of the parameters 'query' and 'update'");
        }
    }
}
