using Microsoft.Playwright;

namespace GraphEndpoint.Tests.Browser;

/// <summary>What the tests of the version picker and of the History view share.</summary>
public abstract class VersionsTest(BrowserFixture fixture) : EditorTest(fixture)
{
    protected ILocator Version => Page.GetByRole(AriaRole.Combobox, new() { Name = "Version" });

    protected ILocator Banner => Page.Locator(".past");

    /// <summary>Version 0 is empty, and each update makes the next.</summary>
    protected async Task StartWithHistoryAsync(params IEnumerable<string> updates)
    {
        await StartOwnServerAsync();
        Server.Database.KeepHistory();
        foreach (var update in updates)
        {
            Server.Database.Update(update);
        }
    }

    protected Task ShowAsync(string view) => Page.GetByRole(AriaRole.Tab, new() { Name = view }).ClickAsync();

    protected async Task<(string Name, string Text)> SaveAsync(string button)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => Button(button).ClickAsync());
        return (download.SuggestedFilename, await File.ReadAllTextAsync(await download.PathAsync()));
    }
}
