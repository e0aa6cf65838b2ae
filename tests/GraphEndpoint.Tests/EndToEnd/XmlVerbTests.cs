using GraphEndpoint.Tests.Support;
using static GraphEndpoint.Tests.EndToEnd.RunningCommand;

namespace GraphEndpoint.Tests.EndToEnd;

public sealed class XmlVerbTests : IDisposable
{
    private static readonly string Books = Path.Combine(Folders.Repository, "docs", "samples", "books.xml");

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_load_names_its_graph_and_its_warnings()
    {
        var load = await RunAsync("load", "--db", scratch.PathOf("db"), "--idref", "shelf@topic", Books);
        Assert.Equal(0, load.Status);
        Assert.Matches(@"^warning: .*books.xml:7:10: the reference topic='fiction' is dangling", load.Errors);
        Assert.Contains("Loaded 44 vertices into the graph <urn:graph:books>.", load.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_file_can_be_queried_with_or_without_its_references()
    {
        const string Query = "SELECT (COUNT(*) AS ?n) FROM <urn:graph:books> { ?book <urn:graph-endpoint:ref:by> ?author }";
        Assert.Equal("?n\n5\n", await OutputOfAsync("query", "--data", Books, Query));
        Assert.Equal("?n\n0\n", await OutputOfAsync("query", "--data", Books, "--references", "none", Query));
    }
}
