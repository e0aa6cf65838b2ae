using System.Net;
using GraphEndpoint.Terms;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Primitives;

namespace GraphEndpoint.Server.Guards;

/// <summary>Decides who may read and who may write.</summary>
/// <remarks>A check that fails throws <see cref="BadHttpRequestException"/> or <see cref="ApplicationRefusedException"/>.</remarks>
internal sealed class AccessGuard(SparqlEndpointOptions options, IServiceProvider services)
{
    private static readonly string[] ProxyHeaders = ["Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-IP", "Via"];
    private static readonly StringValues Challenges = new(["Bearer realm=\"GraphEndpoint\"", "Basic realm=\"GraphEndpoint\""]);

    private readonly IServer? server = services.GetService<IServer>();
    private readonly ApplicationPolicy? readPolicy = ApplicationPolicy.Find(options.ReadPolicy, services);
    private readonly ApplicationPolicy? writePolicy = ApplicationPolicy.Find(options.WritePolicy, services);
    private readonly Secret? token = options.Token is null ? null : new(options.Token);
    private readonly Secret? readToken = options.ReadToken is null ? null : new(options.ReadToken);
    private readonly HashSet<string> hosts = new(options.AllowedHosts.Select(ParseHost), StringComparer.OrdinalIgnoreCase);

    /// <summary>Nearly every request repeats it, and then needs no parsing.</summary>
    private string lastOwnHost = "";

    public static string ParseHost(string text) => text == "*" || Uri.CheckHostName(text) != UriHostNameType.Unknown
        ? text
        : throw new GraphEndpointException($"'{text}' is not a host name without scheme or port");

    /// <summary>Every request for data passes this first, whatever else it needs.</summary>
    public Task CheckReadAsync(HttpContext context)
    {
        CheckHost(context);
        var isOpen = readToken is null && readPolicy is null;
        if (isOpen || readToken?.IsPresentedBy(context.Request) == true || token?.IsPresentedBy(context.Request) == true)
        {
            return Task.CompletedTask;
        }

        return readPolicy?.RequireAsync(context) ?? throw Unauthorized(context, "this needs the server's --read-token or --token");
    }

    public Task CheckWriteAsync(HttpContext context)
    {
        if (options.ReadOnly)
        {
            throw Forbidden("this server takes no writes: it runs with --read-only");
        }

        return CheckControlAsync(context);
    }

    /// <summary>For what only a writer may do, even if nothing can be written.</summary>
    public async Task CheckControlAsync(HttpContext context)
    {
        if (CrossOrigin.IsForeign(context.Request))
        {
            throw Forbidden("a page of another origin may not do this");
        }

        if (token?.IsPresentedBy(context.Request) == true || options.AuthorizeWrite?.Invoke(context) == true)
        {
            return;
        }

        if (writePolicy is not null)
        {
            await writePolicy.RequireAsync(context);
            return;
        }

        if (token is not null)
        {
            throw Unauthorized(context, "this needs the server's --token");
        }

        if (WhyNotOpen(context) is { } reason)
        {
            throw Forbidden(reason);
        }
    }

    private static BadHttpRequestException Forbidden(string message) => new(message, StatusCodes.Status403Forbidden);

    private static BadHttpRequestException Unauthorized(HttpContext context, string message)
    {
        // Basic would make the browser open its own dialog over a page that asks for the token itself.
        context.Response.Headers.WWWAuthenticate = context.Request.Headers.XRequestedWith == "Workbench" ? Challenges[0] : Challenges;
        return new(message + ", as a Bearer token or a Basic password", StatusCodes.Status401Unauthorized);
    }

    private string? WhyNotOpen(HttpContext context)
    {
        if (options.AuthorizeWrite is not null)
        {
            return "the application does not allow this";
        }

        if (readPolicy is not null)
        {
            return "the application has a ReadPolicy, but no WritePolicy";
        }

        // Through a proxy, the whole world arrives on loopback.
        var circumstance = !IsOnLoopback(context) ? "on another address than loopback"
            : hosts.Count > 0 || ProxyHeaders.Any(context.Request.Headers.ContainsKey) ? "behind a proxy"
            : readToken is not null ? "where reads need a token"
            : null;
        return circumstance is null ? null : $"{circumstance}, this needs a server that was started with --token";
    }

    /// <summary>A page can have its own name resolve to this machine (DNS rebinding), but cannot hide that name.</summary>
    public void CheckHost(HttpContext context)
    {
        var header = context.Request.Headers.Host.ToString();
        if (header == lastOwnHost || header.Length == 0)
        {
            return;
        }

        var name = new HostString(header).Host;
        if (Loopback.IsName(name) || hosts.Contains(name) || hosts.Contains("*"))
        {
            lastOwnHost = header;
        }
        else if (IsOnLoopback(context) || (hosts.Count > 0 && !IPAddress.TryParse(name, out _)))
        {
            throw Forbidden($"this server does not answer as the host '{name}'; --allow-host adds a name");
        }
    }

    private bool IsOnLoopback(HttpContext context) =>
        Loopback.Carries(context.Connection) && server?.Features.Get<IServerAddressesFeature>()?.Addresses.All(Loopback.IsUrl) != false;
}
