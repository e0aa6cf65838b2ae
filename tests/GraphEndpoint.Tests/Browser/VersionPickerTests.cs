using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace GraphEndpoint.Tests.Browser;

public sealed class VersionPickerTests(BrowserFixture fixture) : VersionsTest(fixture)
{
    private const string Names = "SELECT ?name { ?s <urn:name> ?name } ORDER BY ?name";

    private static readonly string[] Commits =
    [
        "INSERT DATA { <urn:a> <urn:name> 'Ada'; <urn:graph-endpoint:validUntil> '2000-01-01'^^<http://www.w3.org/2001/XMLSchema#date> }",
        "INSERT DATA { <urn:b> <urn:name> 'Bob' }",
        "INSERT DATA { <urn:c> <urn:name> 'Cy' }",
    ];

    private ILocator ValidAt => Page.GetByLabel("Valid at");

    [BrowserFact]
    public async Task A_chosen_version_answers_queries_and_downloads_until_the_way_back_is_taken()
    {
        await StartWithHistoryAsync(Commits);
        await OpenAsync();
        await RunAsync(Names);
        await Expect(Cells).ToHaveTextAsync(["Ada", "Bob", "Cy"]);
        await Expect(Banner).ToBeHiddenAsync();

        await Version.SelectOptionAsync("2");
        await Expect(Cells).ToHaveTextAsync(["Ada", "Bob"]);
        await ValidAt.FillAsync("2010-01-01");
        await ValidAt.PressAsync("Enter");
        await Expect(Cells).ToHaveTextAsync(["Bob"]);
        await Expect(Banner).ToContainTextAsync(new Regex(@"Showing version 2 of [-\d :]+ UTC, as valid at 2010-01-01\."));
        await Page.Locator(".downloads summary").ClickAsync();
        Assert.Equal("name\r\nBob\r\n", (await SaveAsync("CSV, exact")).Text);

        await Button("Back to the present").PressAsync("Enter");
        await Expect(Cells).ToHaveTextAsync(["Ada", "Bob", "Cy"]);
        await Expect(Banner).ToBeHiddenAsync();
        await Expect(Version).ToBeFocusedAsync();

        await Page.GoBackAsync();
        await Expect(Cells).ToHaveTextAsync(["Bob"]);
        await Expect(ValidAt).ToHaveValueAsync("2010-01-01");
    }

    [BrowserFact]
    public async Task A_link_and_a_reload_keep_the_viewpoint_and_run_nothing()
    {
        await StartWithHistoryAsync(Commits);
        await Page.Context.GrantPermissionsAsync(["clipboard-read", "clipboard-write"]);
        await OpenAsync();
        await Editor.FillAsync(Names);
        await Version.SelectOptionAsync("2");
        await ValidAt.FillAsync("2000-01-01T02:00:00+01:00");
        await ValidAt.PressAsync("Enter");
        await Page.ReloadAsync();
        await Expect(Version).ToHaveValueAsync("2");
        await Button("Copy link").ClickAsync();
        await Expect(Status).ToHaveTextAsync("Link copied");

        var other = await Page.Context.NewPageAsync();
        await other.GotoAsync(await Page.EvaluateAsync<string>("navigator.clipboard.readText()"));
        await Expect(other.Locator(".past strong")).ToHaveTextAsync(["version 2", "valid at 2000-01-01T02:00:00+01:00"]);
        await Expect(other.Locator(".start-page")).ToBeVisibleAsync();
        await other.GetByRole(AriaRole.Button, new() { Name = "Run", Exact = true }).ClickAsync();
        await Expect(other.GetByRole(AriaRole.Gridcell)).ToHaveTextAsync(["Bob"]);
    }

    [BrowserFact]
    public async Task The_rewrites_view_verifies_and_exports_the_chosen_version()
    {
        await StartWithHistoryAsync(Commits);
        await OpenAsync("#query=" + Uri.EscapeDataString(Names));
        await ShowAsync("Rewrites");
        await Expect(Page.Locator(".rewrites-time")).ToContainTextAsync("3 rows");
        await Version.SelectOptionAsync("1");
        await Expect(Page.Locator(".rewrites-time")).ToContainTextAsync("1 row");
        await Button("Verify").ClickAsync();
        await Expect(Page.Locator(".notice.good")).ToContainTextAsync("1 row,");

        await Button("Export case").ClickAsync();
        var (_, data) = await SaveAsync("Save data.nq");
        Assert.Equal(["Ada"], Regex.Matches(data, "Ada|Bob|Cy").Select(match => match.Value));
    }

    [BrowserFact]
    public async Task An_update_runs_only_in_the_present_and_its_version_is_offered()
    {
        await StartWithHistoryAsync(Commits);
        await OpenAsync("#as-of=1");
        await RunAsync("CLEAR ALL");
        await Expect(Alert).ToContainTextAsync("go back to the present");
        await Button("Back to the present").ClickAsync();
        await Expect(Alert).ToBeHiddenAsync();
        Assert.Equal(4, (await Server.StatementsAsync()).Length);

        await Button("Run").ClickAsync();
        await Expect(Version.Locator("option")).ToContainTextAsync(["Latest", "4 ·", "3 ·", "2 ·", "1 ·", "0 ·"]);
    }

    [BrowserFact]
    public async Task Without_history_there_is_no_version_to_pick_and_a_link_to_one_is_an_error()
    {
        await OpenAsync("#as-of=" + Uri.EscapeDataString("<img src=x onerror=alert(1)>"));
        await Expect(Banner).ToContainTextAsync("as of <img src=x onerror=alert(1)>");
        await OpenAsync("#as-of=3");
        await Expect(Banner).ToContainTextAsync("version 3");
        await RunAsync(Names);
        await Expect(Alert).ToContainTextAsync("history");

        await ShowAsync("History");
        await Expect(Page.Locator(".versions-view")).ToContainTextAsync("This database keeps no history");
        await ShowAsync("Query");
        await Expect(ValidAt).ToBeVisibleAsync();
        await Expect(Version).ToBeHiddenAsync();
    }
}
