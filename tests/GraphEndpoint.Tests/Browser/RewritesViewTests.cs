using System.Text.RegularExpressions;
using GraphEndpoint.Tests.EndToEnd;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace GraphEndpoint.Tests.Browser;

public sealed class RewritesViewTests(BrowserFixture fixture) : EditorTest(fixture)
{
    private const string Pushing = "push-filter-into-left-join";

    private const string LargePlanets = """
        PREFIX space: <http://example.org/space#>
        SELECT ?planet ?moon {
          ?planet a space:Planet ; space:radiusKm ?radius ; space:hasRings true .
          OPTIONAL { ?moon space:orbits ?planet }
          FILTER (?radius > 30000)
        }
        """;

    private ILocator Heading => Page.Locator(".step-note h2");

    private ILocator Firings => Page.Locator(".firings button");

    private ILocator Time => Page.Locator(".rewrites-time");

    [BrowserFact]
    public async Task Stepping_marks_what_each_rule_changed_and_explains_it()
    {
        await ExplainAsync(LargePlanets);
        await Expect(Heading).ToHaveTextAsync("As written");
        await Expect(Operators("filter")).ToContainTextAsync("?radius > 30000");
        await Expect(Page.Locator(".operator.added")).ToHaveCountAsync(0);

        await Firings.Filter(new() { HasText = Pushing }).ClickAsync();
        await Expect(Heading).ToHaveTextAsync(Pushing);
        await Expect(Page.Locator(".operator.added")).Not.ToHaveCountAsync(0);
        await Expect(Page.Locator(".step-note")).ToContainTextAsync("Why the answer stays the same");
        Assert.True(await TopOfAsync("filter") > await TopOfAsync("left-join"));

        await Page.Keyboard.PressAsync("b");
        await Expect(Page.Locator(".operator.removed")).Not.ToHaveCountAsync(0);
        Assert.True(await TopOfAsync("filter") < await TopOfAsync("left-join"));

        await Page.Keyboard.PressAsync("End");
        await Expect(Heading).ToHaveTextAsync("Rewritten");
        await Expect(Firings.Last).ToBeFocusedAsync();
        await Page.Keyboard.PressAsync("Home");
        await Page.Keyboard.PressAsync("ArrowRight");
        await Expect(Firings.Nth(1)).ToHaveAttributeAsync("aria-current", "step");
        await Button("Previous step").ClickAsync();
        await Expect(Heading).ToHaveTextAsync("As written");
    }

    [BrowserFact]
    public async Task A_rule_that_is_switched_off_leaves_its_work_undone_and_the_times_are_compared()
    {
        await ExplainAsync(LargePlanets);
        await Page.GetByRole(AriaRole.Checkbox, new() { Name = Pushing }).UncheckAsync();
        await Expect(Time).ToContainTextAsync("with all rules");
        await Expect(Firings.Filter(new() { HasText = Pushing })).ToHaveCountAsync(0);
        Assert.True(await TopOfAsync("filter") < await TopOfAsync("left-join"));

        await Button("All off").ClickAsync();
        await Expect(Firings).ToHaveTextAsync(["As written", "Rewritten"]);
        await Button("All on").ClickAsync();
        await Expect(Firings.Filter(new() { HasText = Pushing })).ToHaveCountAsync(1);
        await Expect(Operators("filter")).ToHaveCountAsync(0);
    }

    [BrowserFact]
    public async Task The_plan_has_its_edges_its_counts_and_one_costly_step()
    {
        await ExplainAsync(LargePlanets);
        await Button("Plan").ClickAsync();
        await Expect(Page.Locator(".arrow.cut")).ToHaveCountAsync(2);
        await Expect(Page.Locator(".arrow.contains")).ToHaveCountAsync(2);
        await Expect(Page.Locator(".arrow.cut").First).ToContainTextAsync(new Regex(@"est [\d.]+, rows \d"));
        await Expect(Page.Locator("tr.costly")).ToContainTextAsync("% of the time");
    }

    [BrowserFact]
    public async Task Verify_reports_on_the_rules_that_are_on()
    {
        await ExplainAsync("SELECT ?planet { ?planet a <http://example.org/space#Planet> FILTER (1 < 2) }");
        await Button("Verify").ClickAsync();
        await Expect(Page.Locator(".notice.good")).ToContainTextAsync("The answers agree: 8 rows");
        await Button("All off").ClickAsync();
        await Expect(Page.Locator(".notice.good")).ToHaveCountAsync(0);
        await Button("Verify").ClickAsync();
        await Expect(Page.Locator(".notice.good")).ToContainTextAsync("after 0 firings");
    }

    [BrowserTheory]
    [InlineData("sparql", LargePlanets)]
    [InlineData("sparql", "PREFIX case: <urn:c> ASK {\n# note\ncase:\n?p \"\"\"a\n\n  b\"\"\" FILTER (1 < 2 && ?p != <relative>) }")]
    [InlineData("sql", "SELECT A.S FROM TRIPLES A JOIN TRIPLES B ON B.S = A.O\nWHERE A.P = B.P AND 1 < 2")]
    public async Task An_exported_case_passes_rules_test(string language, string query)
    {
        await ExplainAsync(query, language);
        await Page.Locator(".switches input").Last.UncheckAsync();
        await Button("Export case").ClickAsync();

        var folder = Directory.CreateTempSubdirectory();
        try
        {
            foreach (var name in new[] { "query.rule", "data.nq" })
            {
                var download = await Page.RunAndWaitForDownloadAsync(() => Button($"Save {name}").ClickAsync());
                await download.SaveAsAsync(Path.Combine(folder.FullName, download.SuggestedFilename));
            }

            Assert.Matches(@"(?s)\nrules:\n  -.*\nfires:\n", await File.ReadAllTextAsync(Path.Combine(folder.FullName, "query.rule")));
            var outcome = await RunningCommand.RunAsync("rules", "test", folder.FullName);
            Assert.True(outcome.Status == 0, outcome.ToString());
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [BrowserFact]
    public async Task Hostile_literals_are_drawn_as_text()
    {
        const string Markup = "</text><script>alert(1)</script>";
        await ExplainAsync($"SELECT * {{ ?s <javascript:alert(2)> '{Markup}' FILTER (?s != '<img src=x onerror=alert(3)>') }}");
        await Expect(Operators("pattern").Locator("text").Last).ToContainTextAsync(Markup);
        await Button("Next step").ClickAsync();
        await Button("Plan").ClickAsync();
        await Button("As SPARQL").ClickAsync();
        await Button("Export case").ClickAsync();
        await Expect(Page.Locator(".rule-case pre")).ToContainTextAsync(Markup);
        await Expect(Page.Locator(":is(.rewrites, .rule-case) :is(script, img, a, [style])")).ToHaveCountAsync(0);
    }

    [BrowserFact]
    public async Task An_error_is_shown_at_the_editor_and_an_update_is_not_run()
    {
        await ExplainAsync(LargePlanets);
        await RunAsync("SELECT * { ?s nope:p ?o }");
        await Expect(Alert).ToContainTextAsync("Line 1, column 15");
        await Expect(Page.Locator(".rewrites")).ToBeHiddenAsync();
        await RunAsync("INSERT DATA { <urn:a> <urn:b> <urn:c> }");
        await Expect(Page.Locator(".rewrites-empty")).ToContainTextAsync("An update runs in the Query view");
    }

    [BrowserFact]
    public async Task A_narrow_window_does_not_scroll_sideways()
    {
        await Page.SetViewportSizeAsync(380, 700);
        await ExplainAsync(LargePlanets);
        foreach (var panel in new[] { "Graph", "Plan", "As SPARQL" })
        {
            await Button(panel).ClickAsync();
            Assert.Equal(380, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        }
    }

    private ILocator Operators(string kind) => Page.Locator($".step-panel .operator[data-kind='{kind}']");

    private async Task<float> TopOfAsync(string kind) => (await Operators(kind).BoundingBoxAsync())!.Y;

    private async Task ExplainAsync(string query, string language = "sparql")
    {
        await OpenAsync($"#language={language}&query={Uri.EscapeDataString(query)}");
        await Page.GetByRole(AriaRole.Tab, new() { Name = "Rewrites" }).ClickAsync();
        await Expect(Time).ToContainTextAsync("planning");
    }
}
