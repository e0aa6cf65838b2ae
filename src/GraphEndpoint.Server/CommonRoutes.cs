using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace GraphEndpoint.Server;

/// <summary>The paths that an application is likely to have itself. Where there is no prefix, its own routes take them.</summary>
internal static class CommonRoutes
{
    /// <summary>After every ordinary route, and before a fallback.</summary>
    private const int LateOrder = int.MaxValue - 1;

    private static readonly string[] FirstSegments = ["", "assets", "healthz", "metrics", "openapi"];

    public static void GiveWay(EndpointBuilder endpoint)
    {
        if (endpoint is RouteEndpointBuilder { RoutePattern.RawText: { } path } route
            && FirstSegments.Contains(path.TrimStart('/').Split('/')[0]))
        {
            route.Order = LateOrder;
        }
    }
}
