using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;
using static GraphEndpoint.Tests.EndToEnd.RunningCommand;

namespace GraphEndpoint.Tests.EndToEnd;

public sealed class UpdateVerbTests : IDisposable
{
    private const string Triple = "<urn:s> <urn:p> <urn:o> .\n";

    private readonly ScratchFolder scratch = new();

    private string Database => scratch.PathOf("db");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task An_update_comes_from_an_argument_a_file_or_standard_input()
    {
        var first = await UpdateAsync("--base", "http://e.example/", "INSERT DATA { <urn:s> <urn:p> <a>, <b> }");
        Assert.Equal((0, "", "Added 2 statements and removed 0."), (first.Status, first.Output, first.Errors.TrimEnd()));

        scratch.Write("my data.nt", Triple);
        var second = await UpdateAsync("--file", scratch.Write("load.ru", "LOAD <my%20data.nt>"));
        Assert.Equal("Added 1 statement and removed 0.", second.Errors.TrimEnd());

        var third = await PipeAsync([.. "DELETE { ?s ?p ?o } WHERE { ?s ?p ?o FILTER(?o != <urn:o>) }"u8], "update", "--db", Database);
        Assert.Equal("Added 0 statements and removed 2.", third.Errors.TrimEnd());
        Assert.Equal(Triple, await OutputOfAsync("dump", "--db", Database));
    }

    [Theory]
    [InlineData(1, "error: update:1:1: 'ASK' begins a query, but an update is expected here", "ASK {}")]
    [InlineData(1, "nested more than 2 deep, the limit set by --max-nesting", "--max-nesting", "2", "INSERT {} WHERE {{{}}}")]
    [InlineData(2, "--max-nesting: '513' is not a number from 1 to 512", "--max-nesting", "513", "DROP ALL")]
    [InlineData(2, "--allow-remote: ", "--allow-remote", "nowhere", "DROP ALL")]
    public async Task A_faulty_request_creates_no_database(int status, string message, params string[] arguments)
    {
        var outcome = await UpdateAsync(arguments);

        Assert.Equal(status, outcome.Status);
        Assert.Contains(message, outcome.Errors, StringComparison.Ordinal);
        Assert.False(Directory.Exists(Database));
    }

    [Fact]
    public async Task Load_takes_each_spelling_of_a_local_file()
    {
        var path = IriReference.OfFile(scratch.Write("node.nt", "_:b <urn:p> <urn:o> .\n"))["file://".Length..];

        var outcome = await UpdateAsync($"LOAD <file:{path}>; LOAD <file://localhost{path}>; LOAD SILENT <file://{path}%00>");

        Assert.Equal("Added 2 statements and removed 0.", outcome.Errors.TrimEnd());
    }

    [Fact]
    public async Task Load_reaches_only_the_allowed_addresses()
    {
        using var server = new DocumentServer();
        var load = $"LOAD <{server.Serve("/data/a", "text/turtle", Triple)}>";

        var refused = await UpdateAsync("--allow-remote", server.Url + "/other/", load);
        Assert.Equal((1, 0), (refused.Status, server.Connections));
        Assert.Contains("--allow-remote", refused.Errors, StringComparison.Ordinal);

        var missing = $"LOAD SILENT <{server.Url}/data/missing>; LOAD SILENT <{IriReference.OfFile(scratch.PathOf("missing.nt"))}>;";
        await OutputOfAsync("update", "--db", Database, "--allow-remote", server.Url + "/data/", missing + load);
        Assert.Equal(Triple, await OutputOfAsync("dump", "--db", Database));
    }

    [Fact]
    public async Task An_update_that_passes_a_limit_changes_nothing()
    {
        await OutputOfAsync("load", "--db", Database, Sample.Data);

        const string Endless = $"INSERT DATA {{ {Triple} }}; INSERT {{ <urn:s> <urn:p> ?sum }} WHERE {{ {Sample.Silent} }}";
        var late = await UpdateAsync("--timeout", "500ms", Endless);
        Assert.Equal((1, "error: the update was stopped at its timeout of 0.5s"), (late.Status, late.Errors.TrimEnd()));

        const string Pairs = "{ SELECT * { ?a ?b ?c . ?d ?e ?f } LIMIT 60000 }";
        var large = await UpdateAsync("--memory-limit", "64KB", $"DELETE {{ ?a ?b ?c }} WHERE {{ {Pairs} {Pairs} }}");
        Assert.Contains("--memory-limit", large.Errors, StringComparison.Ordinal);
        Assert.Equal($"?n\n{Sample.Statements}\n", await OutputOfAsync("query", "--db", Database, Sample.Count));
    }

    private Task<Outcome> UpdateAsync(params string[] arguments) => RunAsync(["update", "--db", Database, .. arguments]);
}
