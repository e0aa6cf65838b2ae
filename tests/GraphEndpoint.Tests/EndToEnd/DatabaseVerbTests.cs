using GraphEndpoint.Tests.Support;
using static GraphEndpoint.Tests.EndToEnd.RunningCommand;

namespace GraphEndpoint.Tests.EndToEnd;

public sealed class DatabaseVerbTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    private string Database => scratch.PathOf("db");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task What_is_loaded_can_be_queried_and_counted()
    {
        var load = await RunAsync("load", "--db", Database, "--memory-limit", "64MB", Sample.Data);
        Assert.Equal((0, ""), (load.Status, load.Output));
        Assert.Matches($@"^Read {Sample.Statements} statements and added {Sample.Statements} in [^\n]*\n$", load.Errors);

        Assert.Equal($"?n\n{Sample.Statements}\n", await OutputOfAsync("query", "--db", Database, Sample.Count));

        var statistics = await OutputOfAsync("stats", "--db", Database);
        Assert.Matches($@"^statements +{Sample.Statements}\s", statistics);
        Assert.Matches("<http://example.org/space#hasRings> +│ +9 │ +9 │ +2 │", statistics);
        Assert.Matches("(?s)characteristic set.*<http://example.org/space#hasRings>", statistics);
    }

    [Fact]
    public async Task A_named_graph_can_be_replaced_and_dumped()
    {
        string[] load = ["load", "--db", Database, "--graph", "g", "--base", "http://e.example/", "--format", "ttl"];
        Assert.Equal(0, (await PipeAsync([.. "<s> <p> <old> ."u8], [.. load, "-"])).Status);
        await OutputOfAsync([.. load, "--replace", scratch.Write("new.txt", "<s> <p> <new> .")]);

        const string Triple = "<http://e.example/s> <http://e.example/p> <http://e.example/new>";
        Assert.Equal(Triple + " <urn:graph:g> .\n", await OutputOfAsync("dump", "--db", Database));
        Assert.Equal(Triple + " .\n", await OutputOfAsync("dump", "--db", Database, "--graph", "g", "--format", "nt"));

        var turtle = await RunAsync("dump", "--db", Database, "--format", "ttl");
        Assert.Equal((1, ""), (turtle.Status, turtle.Output));
        Assert.Contains("cannot hold named graphs", turtle.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_load_with_a_syntax_error_adds_nothing()
    {
        await OutputOfAsync("load", "--db", Database, scratch.Write("good.nt", "<urn:s> <urn:p> <urn:o> .\n"));
        var bad = scratch.Write("bad.nt", "<urn:s> <urn:p> <urn:more> .\n<urn:s> <urn:p> .\n");
        var outcome = await RunAsync("load", "--db", Database, Sample.Data, bad);
        Assert.Equal(1, outcome.Status);
        Assert.StartsWith($"error: {bad}:2:17: ", outcome.Errors, StringComparison.Ordinal);
        Assert.Equal("<urn:s> <urn:p> <urn:o> .\n", await OutputOfAsync("dump", "--db", Database));
    }

    [Theory]
    [InlineData("stats")]
    [InlineData("check")]
    [InlineData("compact")]
    [InlineData("backup", "copy")]
    [InlineData("query", "ASK {}")]
    [InlineData("load", "missing.ttl")]
    public async Task What_is_missing_is_named_in_one_line_and_nothing_is_created(params string[] arguments)
    {
        var outcome = await RunAsync([.. arguments, "--db", Database]);
        Assert.Equal(1, outcome.Status);
        Assert.Matches(@"^error: [^\n]*(missing\.ttl|db)[^\n]*\n$", outcome.Errors);
        Assert.False(Directory.Exists(Database));
    }
}
