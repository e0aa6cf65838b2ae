using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using GraphEndpoint.Cli.Terminal;
using GraphEndpoint.Server;
using GraphEndpoint.Server.Monitoring;
using GraphEndpoint.Terms;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace GraphEndpoint.Cli;

internal sealed record WebServerSettings(string Urls, ServerCertificate? Certificate, bool LogsJson, LogLevel LogLevel);

/// <summary>Kestrel with the SPARQL routes and nothing else: no settings files, and no log of ordinary requests.</summary>
internal sealed partial class WebServer : IDisposable
{
    /// <summary>Many clients send even long queries with GET.</summary>
    private const int LongestRequestLine = 512 * 1024;

    /// <summary>A few chunks, so that a query makes the next one while the last is being sent.</summary>
    private const int UnsentBytes = 1 << 20;

    /// <summary>Threads beyond those that queries can occupy, for timeouts, hang-ups, probes and cancelling.</summary>
    private const int SpareThreads = 32;

    private const string LifetimeCategory = EndpointLog.Category + ".Lifetime";

    /// <summary>How long running queries may go on once the server is asked to stop.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly WebServerSettings settings;
    private readonly WebApplication application;

    public WebServer(WebServerSettings settings)
    {
        this.settings = settings;
        var builder = WebApplication.CreateEmptyBuilder(new());
        ConfigureKestrel(builder.WebHost);
        ConfigureLog(builder.Logging);
        builder.Services.AddRoutingCore().Configure<HostOptions>(host => host.ShutdownTimeout = Timeout.InfiniteTimeSpan);
        application = builder.Build();
    }

    public static string CheckUrls(string urls) => urls.Split(';').FirstOrDefault(url => !IsPlainAddress(url)) is { } wrong
        ? throw new GraphEndpointException(
            $"'{wrong}' is not http://HOST:PORT or https://HOST:PORT with an IP address, localhost or * as the host")
        : urls;

    /// <summary>A message for whoever starts the server, which is a line of the log if a program reads that.</summary>
    public void Say(string message)
    {
        if (settings.LogsJson)
        {
            var logger = application.Services.GetRequiredService<ILoggerFactory>().CreateLogger(LifetimeCategory);
            LogLifetime(logger, message);
        }
        else
        {
            StandardStreams.Say(message);
        }
    }

    public async Task RunAsync(GraphDatabase database, SparqlEndpointOptions options, CancellationToken stop)
    {
        // Reads and writes each have their places. Past its minimum the pool grows slowly.
        ThreadPool.GetMinThreads(out var workers, out var completionThreads);
        ThreadPool.SetMinThreads(Math.Max(workers, (2 * options.MaxConcurrentQueries) + SpareThreads), completionThreads);
        if (options.AllowedHosts.Count > 0)
        {
            application.UseForwardedHeaders(new() { ForwardedHeaders = ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto });
        }

        var endpoint = new SparqlEndpoint(database, options, application.Services);
        endpoint.Map(application);
        await StartAsync(stop);

        using var trimmer = new HeapTrimmer(() => endpoint.IsIdle);
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(stop, application.Lifetime.ApplicationStopping);
        await Task.Delay(Timeout.Infinite, stopping.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        await StopAsync(endpoint.Writer, options.Timeout);
    }

    /// <summary>Also writes out what is left of the log.</summary>
    public void Dispose() => ((IDisposable)application).Dispose();

    /// <summary>Kestrel takes whatever else it is given, a mistyped port included, to mean every interface.</summary>
    private static bool IsPlainAddress(string url)
    {
        try
        {
            var address = BindingAddress.Parse(url);
            return address is { Scheme: "http" or "https", PathBase: "", Port: >= IPEndPoint.MinPort and <= IPEndPoint.MaxPort }
                && (address.Host is "localhost" or "*" or "+" || IPAddress.TryParse(address.Host, out _));
        }
        catch (FormatException)
        {
            return false;
        }
    }

    [LoggerMessage(8, LogLevel.Information, "{Text}")]
    private static partial void LogLifetime(ILogger logger, string text);

    private async Task StartAsync(CancellationToken stop)
    {
        try
        {
            await application.StartAsync(stop);
        }
        catch (Exception error) when (error is IOException or SocketException or InvalidOperationException)
        {
            throw new GraphEndpointException($"cannot listen on {settings.Urls}: {error.GetBaseException().Message}", error);
        }

        foreach (var address in application.Urls)
        {
            Say($"Listening on {address}/sparql");
        }
    }

    /// <summary>Takes no new requests, and breaks the others off once no write is under way, or has had all its time.</summary>
    private async Task StopAsync(WriteRunner writer, TimeSpan? timeout)
    {
        using var breakOff = new CancellationTokenSource();
        var start = Stopwatch.GetTimestamp();
        var stopped = application.StopAsync(breakOff.Token);

        // One more period of grace lets the answer to the last write reach its client.
        bool wasWriting;
        do
        {
            wasWriting = writer.IsBusy;
            await Task.WhenAny(stopped, Task.Delay(Grace));
        }
        while (!stopped.IsCompleted && (wasWriting || writer.IsBusy) && !(Stopwatch.GetElapsedTime(start) > timeout + Grace));

        await breakOff.CancelAsync();
        await stopped;
    }

    private void ConfigureKestrel(IWebHostBuilder host)
    {
        host.UseKestrelCore().UseUrls(settings.Urls).ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestLineSize = LongestRequestLine;

            // HTTP/2 would count a long query in the URL against its far lower limit on headers.
            kestrel.ConfigureEndpointDefaults(listener => listener.Protocols = HttpProtocols.Http1);
        });
        host.UseSockets(sockets => sockets.MaxWriteBufferSize = UnsentBytes);
        if (settings.Certificate is { } certificate)
        {
            host.UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel => kestrel.ConfigureHttpsDefaults(https =>
                (https.ServerCertificate, https.ServerCertificateChain) = (certificate.Own, certificate.Chain)));
        }
    }

    private void ConfigureLog(ILoggingBuilder log)
    {
        // With its log on at any level the web host starts an activity for each request. A failed start is reported by us.
        log.SetMinimumLevel(settings.LogLevel > LogLevel.Warning ? settings.LogLevel : LogLevel.Warning)
            .AddFilter(EndpointLog.Category, settings.LogLevel)
            .AddFilter(LifetimeCategory, LogLevel.Information)
            .AddFilter("Microsoft.AspNetCore.Hosting", LogLevel.None)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddConsole(console =>
            {
                console.LogToStandardErrorThreshold = LogLevel.Trace;

                // A log that nobody reads must not stop the server. It says how many lines it dropped.
                console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
            });

        const string Timestamp = "yyyy-MM-ddTHH:mm:ss.fffZ";
        if (settings.LogsJson)
        {
            log.AddJsonConsole(json => (json.TimestampFormat, json.UseUtcTimestamp) = (Timestamp, true));
        }
        else
        {
            log.AddSimpleConsole(text => (text.TimestampFormat, text.UseUtcTimestamp, text.SingleLine, text.ColorBehavior) =
                (Timestamp + " ", true, true, LoggerColorBehavior.Disabled));
        }
    }
}
