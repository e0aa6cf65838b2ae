using Microsoft.Playwright;

namespace GraphEndpoint.Tests.Browser;

/// <summary>What the tests of the table, the map and the Data view share.</summary>
public abstract class ResultsTest(BrowserFixture fixture) : BrowserTest(fixture)
{
    protected const string Markup = "<img src=x onerror=alert(1)><script>alert(2)</script>";

    protected ILocator Summary => Page.Locator(".results-summary");

    protected ILocator Grid => Page.GetByRole(AriaRole.Grid);

    protected ILocator Cells => Grid.GetByRole(AriaRole.Gridcell);

    /// <summary>A pattern that binds ?n to each number of at most so many digits.</summary>
    protected static string Numbers(int digits)
    {
        var places = Enumerable.Range(0, digits).ToList();
        return string.Concat(places.Select(place => $"VALUES ?d{place} {{ 0 1 2 3 4 5 6 7 8 9 }} "))
            + $"BIND({string.Join(" + ", places.Select(place => $"?d{place} * 1{new string('0', place)}"))} AS ?n)";
    }

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected async Task RunAsync(string query)
    {
        await Page.GotoAsync("about:blank");
        await OpenAsync("#query=" + Uri.EscapeDataString(query));
        await Page.GetByRole(AriaRole.Textbox, new() { Name = "Query" }).PressAsync("Control+Enter");
    }

    protected async Task UpdateAsync(string update)
    {
        using var form = new FormUrlEncodedContent([new("update", update)]);
        (await Server.Client.PostAsync("/update", form)).EnsureSuccessStatusCode();
    }

    /// <summary>The name and the text of the file, with its byte order mark.</summary>
    protected async Task<(string Name, string Text)> DownloadAsync(string format)
    {
        await Page.Locator(".downloads summary").ClickAsync();
        var download = await Page.RunAndWaitForDownloadAsync(() => Button(format).ClickAsync());
        return (download.SuggestedFilename, System.Text.Encoding.UTF8.GetString(await File.ReadAllBytesAsync(await download.PathAsync())));
    }
}
