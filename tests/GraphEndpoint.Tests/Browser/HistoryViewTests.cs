using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace GraphEndpoint.Tests.Browser;

public sealed class HistoryViewTests(BrowserFixture fixture) : VersionsTest(fixture)
{
    private static readonly string[] Commits =
    [
        "INSERT DATA { <urn:a> <urn:says> 'the old words'@en }",
        "INSERT DATA { GRAPH <urn:g> { <urn:b> <urn:size> 2 } }",
        "DELETE DATA { <urn:a> <urn:says> 'the old words'@en }; INSERT DATA { <urn:a> <urn:says> 'the new words'@en }",
    ];

    private ILocator Versions => Page.Locator(".versions tbody tr");

    private ILocator Changes => Page.Locator(".changes tr");

    private ILocator Counts => Page.Locator(".comparison-counts");

    [BrowserFact]
    public async Task The_latest_commit_is_shown_and_any_two_versions_can_be_compared()
    {
        await OpenHistoryAsync(Commits);
        await Expect(Versions.Locator("td:nth-child(4)")).ToHaveTextAsync(["+1 −1", "+1 −0", "+1 −0", "+0 −0"]);
        await Expect(Changes).ToHaveTextAsync(["urn:a", "−urn:saysthe old words@en", "+urn:saysthe new words@en"]);
        await Expect(Changes.Locator("mark")).ToHaveTextAsync(["old", "new"]);

        await Page.GetByLabel("Compare from version 2").PressAsync("ArrowDown");
        await Expect(Counts).ToHaveTextAsync("2 added, 1 removed");
        await Page.GetByLabel("Filter the changes").FillAsync("SIZE");
        await Expect(Changes).ToHaveTextAsync(["urn:b in urn:g", "+urn:size2xsd:integer"]);

        await Page.GetByLabel("Compare to version 0").CheckAsync();
        await Expect(Counts).ToHaveTextAsync("0 added, 1 removed");
        await Page.GetByLabel("Compare to version 1").CheckAsync();
        await Expect(Page.Locator(".comparison")).ToContainTextAsync("These versions have the same statements.");
        await Versions.Nth(1).Locator(".versions-commit").ClickAsync();
        await Expect(Page.Locator(".comparison h2")).ToHaveTextAsync("From version 1 to 2");
    }

    [BrowserFact]
    public async Task A_downloaded_update_turns_one_version_into_the_other()
    {
        await OpenHistoryAsync(Commits);
        await Page.GetByLabel("Compare from version 3").CheckAsync();
        await Page.GetByLabel("Compare to version 1").CheckAsync();
        var (name, update) = await SaveAsync("Download as update");
        Assert.Equal("diff-3-1.ru", name);
        Server.Database.Update(update);
        Assert.Equal(["<urn:a> <urn:says> \"the old words\"@en"], await Server.StatementsAsync());
    }

    [BrowserFact]
    public async Task Markup_in_a_diff_is_only_text()
    {
        const string Markup = "<img src=x onerror=alert(1)> </td><script>alert(2)</script>";
        await OpenHistoryAsync(
            $"INSERT DATA {{ <javascript:alert(3)> <urn:p> '<b>bold</b> {Markup}' }}",
            $"CLEAR ALL; INSERT DATA {{ <javascript:alert(3)> <urn:p> '<i>slanted</i> {Markup}'; <urn:q> '{Markup}' }}");
        await Expect(Changes).ToHaveTextAsync(
            ["javascript:alert(3)", $"−urn:p<b>bold</b> {Markup}", $"+urn:p<i>slanted</i> {Markup}", $"+urn:q{Markup}"]);
        await Expect(Page.Locator(".comparison :is(img, script, a, b, i)")).ToHaveCountAsync(0);
    }

    [BrowserFact]
    public async Task A_large_diff_is_cut_short_in_the_page_but_not_in_a_download()
    {
        await OpenHistoryAsync($"INSERT DATA {{ <urn:a> <urn:p> {string.Join(", ", Enumerable.Range(0, 2500))} }}");
        await Expect(Counts).ToHaveTextAsync("2,500 added, 0 removed");
        await Expect(Page.Locator(".comparison")).ToContainTextAsync("Only 2,000 of the 2,500 changes");
        Assert.Equal(2500, (await SaveAsync("Download as patch")).Text.Count(letter => letter == '\n'));
    }

    [BrowserFact]
    public async Task Older_versions_are_read_on_request_and_can_be_queried()
    {
        await OpenHistoryAsync([.. Enumerable.Range(1, 120).Select(number => $"INSERT DATA {{ <urn:a> <urn:p> {number} }}")]);
        await Expect(Versions).ToHaveCountAsync(100);
        await Button("Show older versions").ClickAsync();
        await Expect(Versions).ToHaveCountAsync(121);
        await Expect(Button("Show older versions")).ToBeHiddenAsync();

        await Button("Query version 7").ClickAsync();
        await Expect(Banner).ToContainTextAsync("version 7");
        await RunAsync("SELECT (MAX(?n) AS ?last) { ?s ?p ?n }");
        await Expect(Cells).ToHaveTextAsync(["7"]);
    }

    [BrowserFact]
    public async Task A_narrow_window_does_not_scroll_sideways()
    {
        const string Overflow = "document.documentElement.scrollWidth - innerWidth";
        await Page.SetViewportSizeAsync(360, 700);
        await OpenHistoryAsync($"INSERT DATA {{ <urn:{new string('a', 300)}> <urn:p> '{new string('b', 3000)}' }}");
        await Expect(Changes).ToHaveCountAsync(2);
        Assert.Equal(0, await Page.EvaluateAsync<int>(Overflow));

        await Button("Query version 1").ClickAsync();
        await Expect(Banner).ToBeVisibleAsync();
        Assert.Equal(0, await Page.EvaluateAsync<int>(Overflow));
    }

    private async Task OpenHistoryAsync(params string[] updates)
    {
        await StartWithHistoryAsync(updates);
        await OpenAsync();
        await ShowAsync("History");
    }
}
