using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace GraphEndpoint.Tests.Browser;

public sealed class TableTests(BrowserFixture fixture) : ResultsTest(fixture)
{
    private const string Head = "{\"head\":{\"vars\":[\"a\"]},\"results\":{\"bindings\":[\n";

    private ILocator Header => Grid.GetByRole(AriaRole.Columnheader).First;

    private ILocator ChosenValue => Page.Locator(".inspector pre");

    [BrowserFact]
    public async Task A_hundred_thousand_rows_can_be_reached_and_sorted_while_the_page_holds_few()
    {
        await RunAsync($"SELECT ?n {{ {Numbers(5)} }} ORDER BY ?n");
        await Expect(Summary).ToContainTextAsync("100,000 rows");
        await Grid.PressAsync("Control+End");
        await Expect(Cells.Last).ToHaveTextAsync("99999");
        await Expect(Cells.Last).ToBeInViewportAsync();
        await Grid.PressAsync("ArrowUp");
        await Expect(ChosenValue).ToHaveTextAsync("99998");
        Assert.InRange(await Cells.CountAsync(), 5, 100);

        await Header.ClickAsync();
        await Expect(Cells.Nth(2)).ToHaveTextAsync("2");
        await Grid.PressAsync("Enter");
        await Expect(Header).ToHaveAttributeAsync("aria-sort", "descending");
        await Expect(Cells.First).ToHaveTextAsync("99999");
    }

    [BrowserFact]
    public async Task Too_many_rows_are_cut_with_a_note_and_the_query_is_stopped()
    {
        await RunAsync($"SELECT ?n {{ {Numbers(8)} }}");
        await Expect(Summary).ToContainTextAsync("First 250,000 rows");
        await Expect(Page.GetByText("Only its start is shown")).ToBeVisibleAsync();
        await Server.RunningAsync(0);
    }

    [BrowserFact]
    public async Task A_response_that_breaks_off_is_an_error()
    {
        const string Start = Head + "{\"a\":{\"type\":\"literal\",\"value\":\"1\"}},\n";
        await Page.RouteAsync("**/sparql", route => route.Request.PostData?.Contains("broken", StringComparison.Ordinal) == true
            ? route.FulfillAsync(new() { ContentType = "application/sparql-results+json", Body = Start })
            : route.FallbackAsync());
        await RunAsync("SELECT ?broken {}");
        await Expect(Page.GetByText("broke off before its end")).ToBeVisibleAsync();
        await Expect(Grid).ToHaveCountAsync(0);
    }

    [BrowserFact]
    public async Task Ask_and_construct_have_their_own_forms_and_downloads()
    {
        await RunAsync("ASK { FILTER(1 > 2) }");
        await Expect(Page.Locator(".results-answer")).ToHaveTextAsync("false");
        Assert.Contains("<boolean>false</boolean>", (await DownloadAsync("XML")).Text, StringComparison.Ordinal);

        await RunAsync("""CONSTRUCT { <urn:a> <urn:b> "x \"y\" .\n\\n é"@fr } {}""");
        await Expect(Summary).ToContainTextAsync("1 triple");
        await Expect(Cells.Last).ToContainTextAsync("@fr");
        await Cells.Last.ClickAsync();
        Assert.Equal("x \"y\" .\n\\n é", await ChosenValue.TextContentAsync());
        Assert.Equal(("results.nt", """<urn:a> <urn:b> "x \"y\" .\n\\n é"@fr .""" + "\n"), await DownloadAsync("N-Triples"));
    }

    [BrowserFact]
    public async Task Only_the_csv_for_a_spreadsheet_disarms_formulas()
    {
        await RunAsync("SELECT ?text ?number { BIND('=1+1' AS ?text) BIND(-5 AS ?number) }");
        Assert.Equal(("results.csv", "\uFEFFtext,number\r\n'=1+1,-5\r\n"), await DownloadAsync("CSV for a spreadsheet"));
        Assert.Equal(("results.csv", "text,number\r\n=1+1,-5\r\n"), await DownloadAsync("CSV, exact"));
        Assert.Equal(("results.tsv", "?text\t?number\n\"=1+1\"\t-5\n"), await DownloadAsync("TSV"));
    }

    [BrowserFact]
    public async Task Hostile_terms_are_text_and_only_web_addresses_are_links()
    {
        await RunAsync($"SELECT ?constructor {{ VALUES ?constructor {{ '{Markup}' <javascript:alert(3)> <data:text/html,x> "
            + "<https://example.org/a> UNDEF } }");
        await Expect(Cells).ToHaveTextAsync([Markup, "javascript:alert(3)", "data:text/html,x", "https://example.org/a↗", ""]);
        await Cells.First.ClickAsync();
        await Expect(ChosenValue).ToHaveTextAsync(Markup);
        await Grid.PressAsync("ArrowDown");
        await Expect(Page.Locator(".results img, .results script")).ToHaveCountAsync(0);
        await Expect(Page.Locator(".results a")).ToHaveAttributeAsync("href", "https://example.org/a");

        await Button("javascript:alert(3)").ClickAsync();
        await Expect(Summary).ToContainTextAsync("0 rows");
    }

    [BrowserFact]
    public async Task A_resource_opens_what_any_graph_says_about_it()
    {
        await StartOwnServerAsync();
        await UpdateAsync("INSERT DATA { <urn:a> <urn:p> 'out' . <urn:c> <urn:p> 'other' . GRAPH <urn:g> { <urn:b> <urn:q> <urn:a> } }");
        await RunAsync("SELECT (<urn:a> AS ?a) {}");
        await Button("urn:a").ClickAsync();
        await Expect(Cells).ToHaveTextAsync(["outgoing", "urn:p", "out", "", "incoming", "urn:q", "urn:b", "urn:g"]);
    }

    [BrowserFact]
    public async Task An_iri_cannot_change_the_query_that_opens_it()
    {
        const string Iri = """urn:x> ?p ?o } UNION { ?s ?p ?value } #\\u0022\") || true || (\"\n\\""";
        await Page.RouteAsync("**/sparql", route => route.Request.PostData?.Contains("hostile", StringComparison.Ordinal) == true
            ? route.FulfillAsync(new()
            {
                ContentType = "application/sparql-results+json",
                Body = $"{Head}{{\"a\":{{\"type\":\"uri\",\"value\":\"{Iri}\"}}}}\n]}}}}\n",
            })
            : route.FallbackAsync());
        await RunAsync("SELECT ?hostile {}");
        await Cells.GetByRole(AriaRole.Button).ClickAsync();
        await Expect(Summary).ToContainTextAsync("0 rows");
    }
}
