using System.Net;
using System.Security.Cryptography;
using System.Text;
using GraphEndpoint.Server.Guards;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server.Site;

/// <summary>Serves the workbench. It holds no data, and must load without a token in order to ask for one.</summary>
internal sealed class WorkbenchOperation(SparqlEndpointOptions options, AccessGuard guard, string listOfRoutes)
{
    private const string Page = "index.html";
    private const string PlainText = "text/plain; charset=utf-8";
    private const string NothingAllowed = "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private const string Missing = """
        This build has no workbench, since Node.js was missing or npm could not install its packages.
        Install Node.js 20 or later and run 'dotnet build' again. The endpoint works without it.


        """;

    private readonly MapTiles? tiles = options.MapTiles is null ? null : MapTiles.Parse(options.MapTiles);

    public async Task AnswerPageAsync(HttpContext context)
    {
        var page = WorkbenchFile.Find(Page);
        if (page is null || !AsksForHtml(context.Request))
        {
            await guard.CheckReadAsync(context);
            await ResponseBody.SendTextAsync(context, PlainText, page is null ? Missing + listOfRoutes : listOfRoutes);
            return;
        }

        // The page's URLs are relative. So is this one, since a proxy may have changed the start of the path.
        var path = (context.Request.PathBase + context.Request.Path).ToUriComponent();
        if (path.Length > 0 && !path.EndsWith('/'))
        {
            context.Response.Redirect($".{path[path.LastIndexOf('/')..]}/{context.Request.QueryString}");
            return;
        }

        // The editor makes a style element of its own.
        var nonce = RandomNumberGenerator.GetHexString(32);
        var images = tiles is null ? "" : " " + tiles.Source;
        Protect(context.Response, $"script-src 'self'; style-src 'self' 'nonce-{nonce}'; connect-src 'self'; "
            + $"img-src 'self' data:{images}; {NothingAllowed}");
        context.Response.Headers.CacheControl = "no-store";
        var html = Encoding.UTF8.GetString(page.Content)
            .Replace("{{nonce}}", nonce)
            .Replace("{{tiles}}", WebUtility.HtmlEncode(tiles?.Template));
        await ResponseBody.SendTextAsync(context, page.ContentType, html);
    }

    public static Task AnswerAssetAsync(HttpContext context)
    {
        var name = (string)context.Request.RouteValues["name"]!;
        if (name == Page || WorkbenchFile.Find(name) is not { } file)
        {
            throw new BadHttpRequestException($"the workbench has no file '{name}'", StatusCodes.Status404NotFound);
        }

        var response = context.Response;
        Protect(response, NothingAllowed);
        response.Headers.CacheControl = "no-cache";
        response.Headers.ETag = file.Tag.ToString();
        if (context.Request.GetTypedHeaders().IfNoneMatch.Any(tag => tag.Tag == "*" || tag.Compare(file.Tag, useStrongComparison: false)))
        {
            response.StatusCode = StatusCodes.Status304NotModified;
            return Task.CompletedTask;
        }

        response.ContentType = file.ContentType;
        return ResponseBody.SendWholeAsync(context, file.Content, context.RequestAborted);
    }

    private static bool AsksForHtml(HttpRequest request) => request.GetTypedHeaders().Accept
        .Any(range => range.MediaType.Equals("text/html", StringComparison.OrdinalIgnoreCase) && range.Quality is not 0);

    private static void Protect(HttpResponse response, string policy)
    {
        response.Headers.ContentSecurityPolicy = policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.XFrameOptions = "DENY";
        response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
        response.Headers["Referrer-Policy"] = "strict-origin-when-cross-origin";
    }
}
