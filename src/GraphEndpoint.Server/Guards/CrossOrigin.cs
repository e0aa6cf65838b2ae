using GraphEndpoint.Terms;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server.Guards;

/// <summary>Tells browsers which other origins may read a response.</summary>
/// <param name="origins">If there are none, every origin may.</param>
internal sealed class CrossOrigin(IReadOnlyList<string> origins)
{
    private readonly string[] allowed = [.. origins.Select(ParseOrigin)];

    /// <summary>The request headers on which a response depends.</summary>
    public string Vary { get; } = "Accept, Accept-Encoding, Accept-Datetime" + (origins.Count == 0 ? "" : ", Origin");

    /// <summary>The origin as a browser spells it.</summary>
    public static string ParseOrigin(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", UserInfo: "", PathAndQuery: "/" }
            ? url.GetLeftPart(UriPartial.Authority)
            : throw new GraphEndpointException($"'{text}' is not an origin such as https://app.example");

    /// <summary>Whether a page of another origin made the request. Other clients than browsers name no origin.</summary>
    public static bool IsForeign(HttpRequest request)
    {
        // A proxy may have taken TLS off.
        var origin = request.Headers.Origin;
        return origin.Count > 0
            ? !IsAt(request.Scheme) && !IsAt("https")
            : request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site";

        bool IsAt(string scheme) => string.Equals(origin, $"{scheme}://{request.Headers.Host}", StringComparison.OrdinalIgnoreCase);
    }

    public static void AnswerPreflight(HttpResponse response, string[] methods)
    {
        response.StatusCode = StatusCodes.Status204NoContent;
        if (methods.Length > 0)
        {
            response.Headers.AccessControlAllowMethods = string.Join(", ", methods);
            response.Headers.AccessControlAllowHeaders = "Accept, Authorization, Content-Type, *";
            response.Headers.AccessControlMaxAge = "86400";
        }
    }

    public void Share(HttpContext context)
    {
        if (allowed.Length == 0)
        {
            context.Response.Headers.AccessControlAllowOrigin = "*";
        }
        else if (context.Request.Headers.Origin.ToString() is var origin && allowed.Contains(origin))
        {
            context.Response.Headers.AccessControlAllowOrigin = origin;
        }
    }
}
