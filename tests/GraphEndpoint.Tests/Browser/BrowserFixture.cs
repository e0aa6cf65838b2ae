using GraphEndpoint.Tests.Server;
using Microsoft.Playwright;

namespace GraphEndpoint.Tests.Browser;

/// <summary>One browser for all tests of the workbench, and one server with the sample for those that only read.</summary>
[CollectionDefinition(nameof(BrowserFixture))]
public sealed class BrowserFixture : IAsyncLifetime, ICollectionFixture<BrowserFixture>
{
    private IPlaywright? playwright;

    internal IBrowser Browser { get; private set; } = null!;

    internal HostedServer SampleServer { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        if (Chromium.ReasonToSkip is not null)
        {
            return;
        }

        var executable = Chromium.Executable ?? throw new InvalidOperationException(Chromium.Missing);
        SampleServer = await HostedServer.StartAsync(withSample: true);
        playwright = await Playwright.CreateAsync();
        Browser = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = executable,
            Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
        });
        Assertions.SetDefaultExpectTimeout(Chromium.Patience);
    }

    public async Task DisposeAsync()
    {
        if (playwright is not null)
        {
            await (Browser?.CloseAsync() ?? Task.CompletedTask);
            playwright.Dispose();
            await SampleServer.DisposeAsync();
        }
    }
}
