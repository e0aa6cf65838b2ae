using System.Text;
using GraphEndpoint.Tests.Support;
using static GraphEndpoint.Tests.EndToEnd.RunningCommand;

namespace GraphEndpoint.Tests.Time;

public sealed class HistoryVerbTests : IDisposable
{
    private const string Old = "<urn:s> <urn:p> \"old\" .\n";
    private const string New = "<urn:s> <urn:p> \"new\" .\n";

    private readonly ScratchFolder scratch = new();

    private string Database => scratch.PathOf("db");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task What_a_load_replaces_can_be_read_compared_restored_and_forgotten()
    {
        await OutputOfAsync("load", "--db", Database, scratch.Write("old.nt", Old));
        var load = await RunAsync("load", "--db", Database, "--keep-history", "--replace", scratch.Write("new.nt", New));
        Assert.Contains("This is version 2: 1 added, 1 removed.", load.Errors);

        Assert.Equal(Old, await OutputOfAsync("dump", "--db", Database, "--as-of", "1"));
        Assert.Contains("old", await OutputOfAsync("query", "--db", Database, "--as-of", "1", "--sql", "SELECT O FROM TRIPLES"));
        Assert.Contains("rows: 1", await OutputOfAsync("verify", "--db", Database, "--as-of", "1", "SELECT * { ?s ?p 'old' }"));
        Assert.Matches(@"2 +│ 20\S+Z +│ +1 │ +1 │ +1 │", await OutputOfAsync("log", "--db", Database));
        Assert.Equal($"- {Old}+ {New}", await OutputOfAsync("diff", "--db", Database, "1", "2"));

        var undo = await OutputOfAsync("diff", "--db", Database, "2", "1", "--format", "update");
        Assert.Contains("This is version 3", (await PipeAsync(Encoding.UTF8.GetBytes(undo), "update", "--db", Database)).Errors);
        Assert.Equal(Old, await OutputOfAsync("dump", "--db", Database));
        await OutputOfAsync("restore", "--db", Database, "2");
        Assert.Equal(New, await OutputOfAsync("dump", "--db", Database));

        Assert.StartsWith("Forgot 3 versions.", (await RunAsync("forget", "--db", Database, "--before", "4")).Errors);
        var gone = await RunAsync("dump", "--db", Database, "--as-of", "3");
        Assert.Equal((1, "", "error: version 3 is not kept: the database has versions 4 to 4\n"), (gone.Status, gone.Output, gone.Errors));
        Assert.DoesNotContain(Directory.GetFiles(Database), path => File.ReadAllBytes(path).AsSpan().IndexOf("old"u8) >= 0);
    }

    [Theory]
    [InlineData(1, "keeps no history", "log")]
    [InlineData(1, "keeps no history", "diff", "1", "2")]
    [InlineData(1, "keeps no history", "query", "--as-of", "1", "ASK {}")]
    [InlineData(2, "'yesterday' is neither a version number nor a time", "dump", "--as-of", "yesterday")]
    [InlineData(2, "'2026-02-30' is neither a date", "dump", "--valid-at", "2026-02-30")]
    [InlineData(2, "TO: 'head' is neither", "diff", "1", "head")]
    public async Task A_wrong_time_is_an_error_and_never_the_present(int status, string message, params string[] arguments)
    {
        await OutputOfAsync("update", "--db", Database, "INSERT DATA { <urn:s> <urn:p> 1 }");

        var outcome = await RunAsync([.. arguments, "--db", Database]);

        Assert.Equal((status, ""), (outcome.Status, outcome.Output));
        Assert.Contains(message, outcome.Errors);
    }

    [Fact]
    public async Task Replacing_only_named_graphs_spares_the_default_one()
    {
        await OutputOfAsync("load", "--db", Database, scratch.Write("old.nt", Old));

        await OutputOfAsync("load", "--db", Database, "--replace", scratch.Write("g.nq", "<urn:s> <urn:p> <urn:o> <urn:g> ."));

        Assert.StartsWith(Old, await OutputOfAsync("dump", "--db", Database));
    }
}
