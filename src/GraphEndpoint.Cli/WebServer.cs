using System.Net;
using System.Net.Sockets;
using GraphEndpoint.Cli.Terminal;
using GraphEndpoint.Server;
using GraphEndpoint.Terms;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace GraphEndpoint.Cli;

/// <summary>Kestrel with the SPARQL routes and nothing else: no settings files, no middleware, no log of requests.</summary>
internal static class WebServer
{
    /// <summary>Many clients send even long queries with GET.</summary>
    private const int LongestRequestLine = 512 * 1024;

    /// <summary>Queries occupy pool threads, which timeouts and hang-ups need too. Past this the pool grows slowly.</summary>
    private const int ReadyThreads = 64;

    /// <summary>How long running queries may go on once the server is asked to stop.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    public static string CheckUrls(string urls) => urls.Split(';').FirstOrDefault(url => !IsPlainAddress(url)) is { } wrong
        ? throw new GraphEndpointException($"'{wrong}' is not http://HOST:PORT with an IP address, localhost or * as the host")
        : urls;

    public static async Task RunAsync(GraphDatabase database, SparqlEndpointOptions options, string urls, CancellationToken stop)
    {
        ThreadPool.GetMinThreads(out var workers, out var completionThreads);
        ThreadPool.SetMinThreads(Math.Max(workers, ReadyThreads), completionThreads);

        await using var application = Build(urls);
        application.MapSparqlEndpoint(database, options);
        try
        {
            await application.StartAsync(stop);
        }
        catch (Exception error) when (error is IOException or SocketException or InvalidOperationException)
        {
            throw new GraphEndpointException($"cannot listen on {urls}: {error.GetBaseException().Message}", error);
        }

        foreach (var address in application.Urls)
        {
            StandardStreams.Say($"Listening on {address}/sparql");
        }

        await application.WaitForShutdownAsync(stop);
    }

    /// <summary>Kestrel takes whatever else it is given, a mistyped port included, to mean every interface.</summary>
    private static bool IsPlainAddress(string url)
    {
        try
        {
            var address = BindingAddress.Parse(url);
            return address is { Scheme: "http", PathBase: "", Port: >= IPEndPoint.MinPort and <= IPEndPoint.MaxPort }
                && (address.Host is "localhost" or "*" or "+" || IPAddress.TryParse(address.Host, out _));
        }
        catch (FormatException)
        {
            return false;
        }
    }

    private static WebApplication Build(string urls)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls(urls).ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestLineSize = LongestRequestLine;
        });
        builder.Services.AddRoutingCore().Configure<HostOptions>(host => host.ShutdownTimeout = Grace);

        // With its log on at any level the web host starts an activity for each request. A failed start is reported by us.
        builder.Logging.SetMinimumLevel(LogLevel.Warning)
            .AddFilter("Microsoft.AspNetCore.Hosting", LogLevel.None)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        return builder.Build();
    }
}
