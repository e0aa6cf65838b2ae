using System.Collections.Concurrent;
using GraphEndpoint.Server;
using GraphEndpoint.Tests.Server;
using Microsoft.Playwright;

namespace GraphEndpoint.Tests.Browser;

/// <summary>
/// Gives each test a page with empty storage. The test fails if the page throws, logs an error, opens a dialog, breaks its content
/// security policy or asks another origin for anything.
/// </summary>
[Collection(nameof(BrowserFixture))]
public abstract class BrowserTest(BrowserFixture fixture) : IAsyncLifetime
{
    private const string ReportViolations =
        "addEventListener('securitypolicyviolation', e => console.error(`${e.violatedDirective} forbids ${e.blockedURI}`), true)";

    private readonly ConcurrentQueue<string> faults = new();
    private HostedServer? ownServer;

    protected IPage Page { get; private set; } = null!;

    /// <summary>The shared server with the sample, which must not be written to, unless the test has started its own.</summary>
    private protected HostedServer Server => ownServer ?? fixture.SampleServer;

    public async Task InitializeAsync()
    {
        var context = await fixture.Browser.NewContextAsync(new() { Locale = "en-US", ReducedMotion = ReducedMotion.Reduce });
        context.SetDefaultTimeout(Chromium.Patience);
        await context.AddInitScriptAsync(ReportViolations);
        await context.RouteAsync(IsForeign, route =>
        {
            faults.Enqueue($"request to {route.Request.Url}");
            return route.AbortAsync();
        });
        context.WebError += (_, error) => faults.Enqueue(error.Error);
        context.Console += (_, message) => Note(message);
        Page = await context.NewPageAsync();
        Page.Dialog += async (_, dialog) =>
        {
            faults.Enqueue($"dialog: {dialog.Message}");
            await dialog.DismissAsync();
        };
    }

    public async Task DisposeAsync()
    {
        await Page.Context.CloseAsync();
        if (ownServer is not null)
        {
            await ownServer.DisposeAsync();
        }

        Assert.True(faults.IsEmpty, string.Join('\n', faults));
    }

    /// <summary>Opens the workbench, or a link relative to it.</summary>
    protected Task OpenAsync(string link = "") => Page.GotoAsync(Server.Client.BaseAddress + link);

    /// <summary>For a test that writes, or needs other data or options.</summary>
    protected async Task StartOwnServerAsync(SparqlEndpointOptions? options = null, bool withSample = false) =>
        ownServer = await HostedServer.StartAsync(options, withSample);

    private bool IsForeign(string url) => !url.StartsWith(Server.Client.BaseAddress!.AbsoluteUri, StringComparison.Ordinal);

    private void Note(IConsoleMessage message)
    {
        // Chromium itself logs every refusal by the endpoint, such as that of a query with a syntax error.
        var isRefusal = message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal)
            && !message.Location.Contains("/assets/", StringComparison.Ordinal);
        if (message.Type == "error" && !isRefusal)
        {
            faults.Enqueue($"{message.Location}: {message.Text}");
        }
    }
}
