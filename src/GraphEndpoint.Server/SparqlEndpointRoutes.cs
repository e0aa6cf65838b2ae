using GraphEndpoint.Terms;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace GraphEndpoint.Server;

/// <summary>Adds a SPARQL endpoint to an ASP.NET Core application.</summary>
public static class SparqlEndpointRoutes
{
    /// <summary>Maps the routes for the database and the options that <c>AddGraphEndpoint()</c> has registered.</summary>
    /// <param name="routes">The application, or a route group to put them under a prefix.</param>
    /// <returns>A builder for conventions, such as authorization, that apply to all of the routes.</returns>
    /// <exception cref="InvalidOperationException">No database is registered, or the options name an unknown policy.</exception>
    public static IEndpointConventionBuilder MapSparqlEndpoint(this IEndpointRouteBuilder routes)
    {
        ArgumentNullException.ThrowIfNull(routes);
        var database = routes.ServiceProvider.GetService<GraphDatabase>()
            ?? throw new InvalidOperationException("There is no database to serve. Call services.AddGraphEndpoint() first.");
        return routes.MapSparqlEndpoint(database, routes.ServiceProvider.GetService<IOptions<SparqlEndpointOptions>>()?.Value);
    }

    /// <summary>
    /// Maps <c>/sparql</c>, <c>/sql</c>, <c>/update</c>, <c>/store</c>, the workbench at <c>/</c>, and the other routes that
    /// <c>/openapi/v1.json</c> describes. Call it on a route group to put them under a prefix.
    /// </summary>
    /// <param name="routes">The application or a route group.</param>
    /// <param name="database">What is served. It remains the caller's to dispose, after the application has stopped.</param>
    /// <param name="options">The defaults apply if this is null.</param>
    /// <returns>A builder for conventions, such as authorization, that apply to all of the routes.</returns>
    /// <exception cref="ArgumentException">A host, origin or prefix of the options is malformed.</exception>
    public static IEndpointConventionBuilder MapSparqlEndpoint(
        this IEndpointRouteBuilder routes, GraphDatabase database, SparqlEndpointOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(routes);
        ArgumentNullException.ThrowIfNull(database);
        try
        {
            return new SparqlEndpoint(database, options?.Copy() ?? new(), routes.ServiceProvider).Map(routes);
        }
        catch (GraphEndpointException error)
        {
            throw new ArgumentException(error.Message, nameof(options), error);
        }
    }
}
