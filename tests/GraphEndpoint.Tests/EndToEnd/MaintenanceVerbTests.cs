using GraphEndpoint.Tests.Support;
using static GraphEndpoint.Tests.EndToEnd.RunningCommand;

namespace GraphEndpoint.Tests.EndToEnd;

public sealed class MaintenanceVerbTests : IDisposable
{
    private const string Insert = "INSERT DATA { <urn:s> <urn:p> <urn:o> }";

    private readonly ScratchFolder scratch = new();

    private string Database => scratch.PathOf("db");

    private string Copy => scratch.PathOf("copy");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Beside_a_server_a_database_can_be_copied_and_checked_but_not_written()
    {
        await OutputOfAsync("update", "--db", Database, Insert);
        using var server = new RunningCommand("serve", "--db", Database, "--urls", "http://127.0.0.1:0", Sample.Data);
        using var client = await server.ConnectAsync();

        var backup = await RunAsync("backup", "--db", Database, Copy);
        Assert.StartsWith($"Copied {Sample.Statements + 1} statements", backup.Errors, StringComparison.Ordinal);
        Assert.Contains($"statements: {Sample.Statements + 1};", await OutputOfAsync("check", "--db", Database), StringComparison.Ordinal);
        Assert.Equal(await DumpAsync(Database), await DumpAsync(Copy));

        foreach (var writer in (string[][])[["update", "DROP ALL"], ["compact"]])
        {
            var refused = await RunAsync([.. writer, "--db", Database]);
            Assert.Equal(1, refused.Status);
            Assert.StartsWith($"error: {Database}: another writer is using the database", refused.Errors, StringComparison.Ordinal);
        }

        await OutputOfAsync("update", "--db", Copy, "DROP ALL");
        Assert.Equal(Sample.Statements + 1, (await DumpAsync(Database)).Count);
    }

    [Fact]
    public async Task A_backup_overwrites_nothing()
    {
        await OutputOfAsync("update", "--db", Database, Insert);
        var notes = scratch.Write("notes.txt", "mine");

        foreach (var target in (string[])[scratch.Root, Database, notes])
        {
            var refused = await RunAsync("backup", "--db", Database, target);
            Assert.Equal(1, refused.Status);
            Assert.StartsWith($"error: {target}: ", refused.Errors, StringComparison.Ordinal);
        }

        Assert.Equal("mine", await File.ReadAllTextAsync(notes));
        Assert.Single(await DumpAsync(Database));
    }

    [Fact]
    public async Task Compacting_merges_the_changes_and_drops_unused_terms()
    {
        await OutputOfAsync("load", "--db", Database, Sample.Data);
        await OutputOfAsync("update", "--db", Database, "DROP ALL; " + Insert);
        Assert.Matches($@"unmerged changes +{Sample.Statements + 1}\s", await OutputOfAsync("stats", "--db", Database));

        await OutputOfAsync("compact", "--db", Database);

        var statistics = await OutputOfAsync("stats", "--db", Database);
        Assert.Matches(@"unmerged changes +0\s", statistics);
        Assert.Matches(@"terms +3\s", statistics);
        Assert.Equal(["<urn:s> <urn:p> <urn:o> ."], await DumpAsync(Database));
    }

    [Fact]
    public async Task A_damaged_file_is_named_and_not_copied()
    {
        await OutputOfAsync("load", "--db", Database, Sample.Data);
        var file = new DirectoryInfo(Database).GetFiles().MaxBy(each => each.Length)!;
        var bytes = await File.ReadAllBytesAsync(file.FullName);
        bytes[bytes.Length / 2] ^= 1;
        await File.WriteAllBytesAsync(file.FullName, bytes);

        foreach (var command in (string[][])[["check"], ["backup", Copy]])
        {
            var outcome = await RunAsync([.. command, "--db", Database]);
            Assert.Equal((1, ""), (outcome.Status, outcome.Output));
            Assert.Contains(file.Name, outcome.Errors, StringComparison.Ordinal);
        }

        Assert.Equal(1, (await RunAsync("stats", "--db", Copy)).Status);
    }

    private static async Task<List<string>> DumpAsync(string folder) =>
        [.. (await OutputOfAsync("dump", "--db", folder)).Split('\n', StringSplitOptions.RemoveEmptyEntries).Order(StringComparer.Ordinal)];
}
