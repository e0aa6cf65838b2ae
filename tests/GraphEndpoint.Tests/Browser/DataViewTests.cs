using System.Text;
using GraphEndpoint.Tests.Support;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace GraphEndpoint.Tests.Browser;

public sealed class DataViewTests(BrowserFixture fixture) : ResultsTest(fixture)
{
    private ILocator Totals => Page.Locator(".data-totals");

    private ILocator Jobs => Page.Locator(".upload-jobs li");

    [BrowserFact]
    public async Task Files_go_where_load_would_put_them()
    {
        await StartOwnServerAsync();
        await OpenDataAsync();
        await UploadAsync(
            Compressed("a.TTL.gz", "<urn:a> a <urn:Thing> ."),
            Plain("b.nq", "<urn:b> <urn:p> <urn:c> <urn:quads> .\n"),
            Plain("c.jsonld", """{"@id": "urn:json", "@graph": [{"@id": "urn:c", "urn:p": 1}]}"""),
            Plain("no extension", "@prefix : <urn:> . :d a :Thing ."),
            Compressed("my books.xml.gz", "<books/>"));
        await Expect(Page.Locator(".upload-jobs .done")).ToHaveCountAsync(5);
        await Expect(Totals).ToHaveTextAsync("6 statements 3 named graphs");
        await Expect(Entries("Graphs")).ToHaveTextAsync(["Default graph2", "urn:graph:my%20books2", "urn:json1", "urn:quads1"]);

        await UploadAsync(Plain("my books.xml", "<books/>"));
        await Expect(Jobs.First).ToContainTextAsync("exists already");
    }

    [BrowserFact]
    public async Task A_dropped_file_goes_to_the_chosen_graph_with_the_token()
    {
        await StartOwnServerAsync(new() { Token = "a-token-for-the-test" });
        await OpenDataAsync();
        await Page.GetByLabel("Into").SelectOptionAsync("named");
        await Page.GetByLabel("IRI of the graph").FillAsync("urn:g#a&b");
        var dragged = await Page.EvaluateHandleAsync(
            "() => { const data = new DataTransfer(); data.items.add(new File(['<urn:a> <urn:b> 1 .'], 'a.ttl')); return data; }");
        await Page.Locator(".upload").DispatchEventAsync("drop", new { dataTransfer = dragged });
        await Page.GetByRole(AriaRole.Dialog).GetByRole(AriaRole.Textbox).FillAsync("a-token-for-the-test");
        await Button("Continue").ClickAsync();
        await Expect(Jobs).ToContainTextAsync("Added to urn:g#a&b");
        Assert.EndsWith(" <urn:g#a&b>", Assert.Single(await Server.StatementsAsync()), StringComparison.Ordinal);
    }

    [BrowserFact]
    public async Task An_upload_shows_its_progress_and_when_cancelled_lets_the_next_go()
    {
        await StartOwnServerAsync();
        await OpenDataAsync();

        // The first request is never answered.
        var held = new TaskCompletionSource();
        await Page.RouteAsync(url => url.EndsWith("/store?default", StringComparison.Ordinal),
            route => held.TrySetResult() ? Task.CompletedTask : route.FallbackAsync());
        await UploadAsync(Plain("held.ttl", "<urn:held> <urn:b> 1 ."), Plain("next.ttl", "<urn:next> <urn:b> 1 ."));
        await Expect(Page.GetByRole(AriaRole.Progressbar)).ToHaveCountAsync(2);
        await held.Task.WaitAsync(TimeSpan.FromMilliseconds(Chromium.Patience));
        await Jobs.Last.GetByRole(AriaRole.Button).ClickAsync();
        await Expect(Page.Locator(".upload-state")).ToHaveTextAsync(["Added to the default graph", "Cancelled"]);
        await Expect(Page.GetByRole(AriaRole.Progressbar)).ToHaveCountAsync(0);
        Assert.StartsWith("<urn:next>", Assert.Single(await Server.StatementsAsync()), StringComparison.Ordinal);
    }

    [BrowserFact]
    public async Task Errors_and_warnings_name_their_line()
    {
        await StartOwnServerAsync();
        await OpenDataAsync();
        await UploadAsync(
            Plain("<img src=x>.ttl", "<urn:a> <urn:b> 1 .\n<urn:a> oops ."),
            Plain("refs.xml", "<!DOCTYPE a [<!ATTLIST b to IDREF #IMPLIED>]>\n<a><b to='x'/>\n<b to='y'/></a>"));
        await Expect(Page.Locator(".upload-error")).ToContainTextAsync("<img src=x>.ttl:2:");
        await Expect(Page.Locator(".upload-warning")).ToContainTextAsync(["refs.xml:2:", "refs.xml:3:"]);
        Assert.DoesNotContain(await Server.StatementsAsync(), statement => statement.StartsWith("<urn:a>", StringComparison.Ordinal));
    }

    [BrowserFact]
    public async Task Classes_and_predicates_of_the_chosen_graph_are_text_and_open_queries()
    {
        await StartOwnServerAsync();
        await UpdateAsync($$"""
            INSERT DATA { <urn:a> a <urn:Plain> . <urn:b> a <urn:Plain> . <urn:c> a <urn:Plain> .
                GRAPH <javascript:alert(1)> { <urn:d> a <data:text/html,x> ; <javascript:alert(2)> '{{Markup}}' } }
            """);
        await OpenDataAsync();
        await Expect(Entries("Classes")).ToHaveTextAsync(["urn:Plain3"]);
        await Entries("Graphs").Last.ClickAsync();
        await Expect(Entries("Classes")).ToHaveTextAsync(["data:text/html,x1"]);
        await Expect(Entries("Predicates")).ToHaveCountAsync(2);
        await Expect(Page.Locator(".data-view a")).ToHaveCountAsync(0);

        await Page.GetByLabel("Filter predicates").FillAsync("ALERT");
        await Entries("Predicates").ClickAsync();
        await Expect(Cells).ToHaveTextAsync(["urn:d", Markup]);

        await Page.GetByRole(AriaRole.Tab, new() { Name = "Data" }).ClickAsync();
        await Entries("Classes").ClickAsync();
        await Expect(Cells).ToHaveTextAsync(["urn:d", ""]);
    }

    [BrowserFact]
    public async Task A_read_only_server_says_so()
    {
        await StartOwnServerAsync(new() { ReadOnly = true }, withSample: true);
        await OpenDataAsync();
        await Expect(Page.GetByText("This server is read-only")).ToBeVisibleAsync();
        await Expect(Button("Choose files")).ToBeHiddenAsync();
    }

    private static FilePayload Plain(string name, string text) =>
        new() { Name = name, MimeType = "application/x-wrongly-guessed", Buffer = Encoding.UTF8.GetBytes(text) };

    private static FilePayload Compressed(string name, string text) =>
        new() { Name = name, MimeType = "application/gzip", Buffer = Gzip.Of(text) };

    private ILocator Entries(string list) => Page.GetByRole(AriaRole.Region, new() { Name = list }).GetByRole(AriaRole.Button);

    private Task UploadAsync(params FilePayload[] files) => Page.Locator(".upload input[type=file]").SetInputFilesAsync(files);

    private async Task OpenDataAsync()
    {
        await OpenAsync();
        await Page.GetByRole(AriaRole.Tab, new() { Name = "Data" }).ClickAsync();
        await Expect(Totals).ToContainTextAsync("statement");
    }
}
