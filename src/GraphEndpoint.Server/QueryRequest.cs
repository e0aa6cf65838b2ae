using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Rewriting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;

namespace GraphEndpoint.Server;

/// <summary>How a request wants its query to be answered: on which dataset, with which rules and planner, and how soon.</summary>
internal sealed class QueryRequest(HttpContext context, ProtocolParameters parameters, SparqlEndpointOptions options)
{
    public static string UrlOf(HttpRequest request)
    {
        // HTTP/1.0 needs no Host header.
        var host = request.Host.HasValue ? request.Host : new HostString("localhost", request.HttpContext.Connection.LocalPort);
        return UriHelper.BuildAbsolute(request.Scheme, host, request.PathBase, request.Path);
    }

    public QueryOptions OptionsAt(string endpoint) => new()
    {
        BaseIri = endpoint,
        Dataset = ReadDataset(),
        UnionDefaultGraph = options.UnionDefaultGraph,
        Rules = parameters.One("rules") is { Length: > 0 } rules ? RulePipeline.Parse(rules) : RulePipeline.Default,
        Planner = parameters.One("planner") is { Length: > 0 } name ? OptionValues.ParsePlanner(name) : PlannerKind.Auto,
    };

    /// <exception cref="QueryTimeoutException">The work was cancelled because its time was up.</exception>
    public async Task WithinTimeoutAsync(Func<CancellationToken, Task> work)
    {
        var asked = parameters.One("timeout") is { Length: > 0 } duration ? OptionValues.ParseTimeout(duration) : null;
        var timeout = options.Timeout is null || asked < options.Timeout ? asked : options.Timeout;

        using var deadline = new Deadline(timeout, context.RequestAborted);
        try
        {
            await work(deadline.Token);
        }
        catch (OperationCanceledException error) when (deadline.HasPassed)
        {
            throw new QueryTimeoutException(deadline.Message, error);
        }
    }

    private Dataset? ReadDataset()
    {
        var dataset = new Dataset(
            [.. parameters.All("default-graph-uri").Distinct().Select(OptionValues.ParseIri)],
            [.. parameters.All("named-graph-uri").Distinct().Select(OptionValues.ParseIri)]);
        return dataset.DefaultGraphs.IsEmpty && dataset.NamedGraphs.IsEmpty ? null : dataset;
    }
}

internal sealed class QueryTimeoutException(string message, Exception cause) : Exception(message, cause);
