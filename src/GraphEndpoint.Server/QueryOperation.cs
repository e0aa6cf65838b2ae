using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Writing;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Rewriting;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.Extensions.Logging;
using Microsoft.Net.Http.Headers;

namespace GraphEndpoint.Server;

/// <summary>The query operation of the SPARQL 1.1 Protocol. A query runs on its request's thread, a chunk at a time.</summary>
internal sealed partial class QueryOperation(GraphDatabase database, SparqlEndpointOptions options, ILogger logger)
{
    private const string Methods = "GET, HEAD, POST, OPTIONS";

    public async Task HandleAsync(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        response.Headers.AccessControlAllowOrigin = "*";
        try
        {
            if (HttpMethods.IsGet(request.Method) || HttpMethods.IsPost(request.Method) || HttpMethods.IsHead(request.Method))
            {
                response.Headers.Vary = HeaderNames.Accept;
                await AnswerAsync(context, await ProtocolParameters.ReadAsync(request));
            }
            else if (HttpMethods.IsOptions(request.Method))
            {
                AnswerPreflight(response);
            }
            else
            {
                response.Headers.Allow = Methods;
                throw new BadHttpRequestException(
                    $"a query is sent with GET or POST, not {request.Method}", StatusCodes.Status405MethodNotAllowed);
            }
        }
        catch (Exception error) when (error is OperationCanceledException or ConnectionResetException)
        {
            // The client is gone, or the server is stopping.
            context.Abort();
        }
        catch (Exception error)
        {
            await FailAsync(context, Problem.Of(error), error);
        }
    }

    private static void AnswerPreflight(HttpResponse response)
    {
        response.StatusCode = StatusCodes.Status204NoContent;
        response.Headers.Allow = Methods;
        response.Headers.AccessControlAllowMethods = Methods;
        response.Headers.AccessControlAllowHeaders = "Accept, Authorization, Content-Type, *";
        response.Headers.AccessControlMaxAge = "86400";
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

    private static string EndpointOf(HttpRequest request)
    {
        // HTTP/1.0 needs no Host header.
        var host = request.Host.HasValue ? request.Host : new HostString("localhost", request.HttpContext.Connection.LocalPort);
        return UriHelper.BuildAbsolute(request.Scheme, host, request.PathBase, request.Path);
    }

    private static Dataset? DatasetOf(ProtocolParameters parameters)
    {
        var dataset = new Dataset(
            [.. parameters.All("default-graph-uri").Distinct().Select(OptionValues.ParseIri)],
            [.. parameters.All("named-graph-uri").Distinct().Select(OptionValues.ParseIri)]);
        return dataset.DefaultGraphs.IsEmpty && dataset.NamedGraphs.IsEmpty ? null : dataset;
    }

    private async Task AnswerAsync(HttpContext context, ProtocolParameters parameters)
    {
        var isPost = HttpMethods.IsPost(context.Request.Method);
        switch (parameters.One("query"), parameters.One("update"))
        {
            case ({ } query, null):
                await RunAsync(context, query, parameters);
                break;
            case (null, null) when parameters.IsEmpty && !isPost:
                using (var description = ServiceDescription.Of(EndpointOf(context.Request), options))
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

    private async Task RunAsync(HttpContext context, string query, ProtocolParameters parameters)
    {
        var queryOptions = new QueryOptions
        {
            BaseIri = EndpointOf(context.Request),
            Dataset = DatasetOf(parameters),
            UnionDefaultGraph = options.UnionDefaultGraph,
            Rules = parameters.One("rules") is { Length: > 0 } rules ? RulePipeline.Parse(rules) : RulePipeline.Default,
            Planner = parameters.One("planner") is { Length: > 0 } name ? OptionValues.ParsePlanner(name) : PlannerKind.Auto,
        };
        var asked = parameters.One("timeout") is { Length: > 0 } duration ? OptionValues.ParseTimeout(duration) : null;
        var timeout = options.Timeout is null || asked < options.Timeout ? asked : options.Timeout;

        using var deadline = new Deadline(timeout, context.RequestAborted);
        try
        {
            using var result = database.Query(query, queryOptions, deadline.Token);
            await SendAsync(context, result, deadline.Token);
        }
        catch (OperationCanceledException error) when (deadline.HasPassed)
        {
            await FailAsync(context, new Problem(StatusCodes.Status503ServiceUnavailable, deadline.Message), error);
        }
    }

    private async Task FailAsync(HttpContext context, Problem problem, Exception cause)
    {
        if (problem.Status == StatusCodes.Status500InternalServerError)
        {
            LogFailure(cause);
        }

        if (context.Response.HasStarted)
        {
            // Ending the response in the usual way would make part of a result look like the whole.
            LogBrokenOff(problem.Detail);
            context.Abort();
            return;
        }

        await problem.SendAsync(context.Response);
    }

    [LoggerMessage(Level = LogLevel.Error, Message = "A query failed")]
    private partial void LogFailure(Exception cause);

    [LoggerMessage(Level = LogLevel.Warning, Message = "A response was broken off: {Reason}")]
    private partial void LogBrokenOff(string reason);
}
