using GraphEndpoint.Explaining;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace GraphEndpoint.Server;

/// <summary>Adds a SPARQL endpoint to an ASP.NET Core application.</summary>
public static class SparqlEndpointRoutes
{
    private const string Welcome = """
        GraphEndpoint

        sparql?query=...   SPARQL 1.1 queries, by GET or POST
        sparql             the service description
        explain?query=...  a query's graph, its rewrites and its plan
        rules              the rewrite rules
        healthz            whether the server is up
        openapi/v1.json    these routes as OpenAPI

        """;

    /// <summary>
    /// Maps <c>/sparql</c>, <c>/query</c>, <c>/update</c>, <c>/explain</c>, <c>/rules</c>, <c>/healthz</c>,
    /// <c>/openapi/v1.json</c> and <c>/</c>. Call it on a route group to put them under a prefix.
    /// </summary>
    /// <param name="routes">The application or a route group.</param>
    /// <param name="database">What is queried. It remains the caller's to dispose, after the application has stopped.</param>
    /// <param name="options">The defaults apply if this is null.</param>
    /// <returns>A builder for conventions, such as authorization, that apply to all of the routes.</returns>
    public static IEndpointConventionBuilder MapSparqlEndpoint(
        this IEndpointRouteBuilder routes, GraphDatabase database, SparqlEndpointOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(routes);
        ArgumentNullException.ThrowIfNull(database);

        var logger = routes.ServiceProvider.GetRequiredService<ILogger<QueryOperation>>();
        options ??= new();
        var query = new RequestHandler(new QueryOperation(database, options).AnswerAsync, logger);
        var explain = new RequestHandler(new ExplainOperation(database, options).AnswerAsync, logger);
        string[] reads = [HttpMethods.Get, HttpMethods.Head];

        var group = routes.MapGroup("");
        group.Map("/sparql", query.HandleAsync);
        group.Map("/query", query.HandleAsync);
        group.Map("/update", context => Problem.UpdatesNotImplemented.SendAsync(context.Response));
        group.Map("/explain", explain.HandleAsync);
        group.MapMethods("/rules", reads, SendRulesAsync);
        group.MapMethods("/healthz", reads, context => SendTextAsync(context.Response, "ok\n"));
        group.MapMethods("/openapi/v1.json", reads, SendOpenApiAsync);
        group.MapMethods("/", reads, context => SendTextAsync(context.Response, Welcome));
        return group;
    }

    private static Task SendTextAsync(HttpResponse response, string text)
    {
        response.ContentType = "text/plain; charset=utf-8";
        return response.WriteAsync(text);
    }

    private static Task SendRulesAsync(HttpContext context)
    {
        context.Response.Headers.AccessControlAllowOrigin = "*";
        context.Response.ContentType = "application/json";
        return context.Response.WriteAsync(JsonExplanation.WriteRules());
    }

    private static async Task SendOpenApiAsync(HttpContext context)
    {
        await using var document = typeof(SparqlEndpointRoutes).Assembly.GetManifestResourceStream("openapi.json")!;
        context.Response.Headers.AccessControlAllowOrigin = "*";
        context.Response.ContentType = "application/json";
        context.Response.ContentLength = document.Length;
        await document.CopyToAsync(context.Response.Body, context.RequestAborted);
    }
}
