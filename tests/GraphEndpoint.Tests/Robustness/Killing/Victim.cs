using System.Diagnostics;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.EndToEnd;
using GraphEndpoint.Tests.Support;
using GraphEndpoint.Verification.Fuzzing;

namespace GraphEndpoint.Tests.Robustness.Killing;

/// <summary>A database whose writers are killed one after another. Each finds the folder as the last one left it.</summary>
internal sealed class Victim : IDisposable
{
    // A database of this size merges after 10,000 changes, and folds a write that has more.
    private const int Small = 6;
    private const int Medium = 1200;
    private const int Large = 11_000;
    private const int KilledStatus = 128 + 9;

    private readonly ScratchFolder scratch = new();
    private readonly Ledger[] small = [.. Enumerable.Range(0, 4).Select(number => new Ledger(GraphsOf($"small{number}", 40)))];
    private readonly Ledger medium = new(GraphsOf("medium", 6).Append(""));
    private readonly Ledger large = new(GraphsOf("large", 3));
    private DateTime started;

    public Victim() => GraphDatabase.OpenOrCreate(Folder).Dispose();

    private string Folder => scratch.PathOf("db");

    private Ledger[] Ledgers => [.. small, medium, large];

    private int Acknowledgements => Ledgers.Sum(ledger => ledger.Acknowledgements);

    public async Task KillAndVerifyAsync(Aim aim, Dice dice)
    {
        var before = Acknowledgements;
        started = DateTime.UtcNow;
        await (aim.Activity switch
        {
            Activity.Load => KillVerbAsync(aim.NextDelay(dice), BeginLoad(dice)),
            Activity.Compact => KillVerbAsync(aim.NextDelay(dice), "compact", "--db", Folder),
            _ => KillServerAsync(aim.Activity, aim.NextDelay(dice), dice),
        });

        aim.Count(isHit: IsUnderWay(aim.Activity));
        aim.Acknowledged += Acknowledgements - before;
        Verify(aim);
    }

    public void Dispose() => scratch.Dispose();

    private static IEnumerable<string> GraphsOf(string writer, int count) =>
        Enumerable.Range(0, count).Select(number => $"urn:graph:{writer}:{number}");

    /// <summary>Sends SIGKILL a while after a condition holds, unless the process ends first.</summary>
    /// <remarks>It has a thread of its own, since the busy thread pool would make it late.</remarks>
    private static Task KillAsync(Process process, Func<bool> isDue, int delay, Action? announce = null) => Task.Factory.StartNew(
        () =>
        {
            var clock = Stopwatch.StartNew();
            while (!isDue() && !process.HasExited)
            {
                Assert.True(clock.Elapsed < RunningCommand.Patience, "What was to be interrupted has not started.");
                Thread.Sleep(1);
            }

            Thread.Sleep(delay);
            announce?.Invoke();
            process.Kill();
            process.WaitForExit();
        },
        TaskCreationOptions.LongRunning);

    /// <summary>After a kill, this is the evidence that it came in the middle.</summary>
    private bool IsUnderWay(Activity activity) => activity switch
    {
        Activity.Commits => small.Any(ledger => ledger.IsWaiting),
        Activity.Fold or Activity.Load => large.IsWaiting && HasWorkFiles(),

        // No write is large enough to be folded while a background merge is aimed at.
        _ => HasWorkFiles(),
    };

    /// <summary>Whether the current process has written part of a generation that the manifest does not name.</summary>
    private bool HasWorkFiles()
    {
        var files = new DirectoryInfo(Folder).GetFiles();
        var named = File.ReadAllText(Path.Combine(Folder, "manifest")).Split(' ', '\n');
        return files.Any(file => file.Extension is ".spool" or ".runs" or ".terms" or ".tables" or ".catalog"
            && !named.Contains(file.Name) && file.Exists && file.LastWriteTimeUtc > started);
    }

    /// <summary>The arguments of a load that replaces two graphs.</summary>
    private string[] BeginLoad(Dice dice)
    {
        var contents = large.Begin(Large + dice.Below(Large / 3), Small);
        var file = scratch.Write("load.trig", $"{contents[0].Text()}\n<{contents[1].Graph}> {{ {contents[1].Text()} }}");
        return ["load", "--db", Folder, "--replace", "--graph", contents[0].Graph, file];
    }

    private async Task KillVerbAsync(int delay, params string[] arguments)
    {
        using var command = new RunningCommand(arguments);
        var errors = command.Process.StandardError.ReadToEndAsync();
        await KillAsync(command.Process, HasWorkFiles, delay);
        Assert.True(command.Process.ExitCode is 0 or KilledStatus, await errors);
        if (command.Process.ExitCode == 0 && large.IsWaiting)
        {
            large.Acknowledge();
        }
    }

    private async Task KillServerAsync(Activity activity, int delay, Dice dice)
    {
        using var command = new RunningCommand("serve", "--db", Folder, "--urls", "http://127.0.0.1:0");
        using var client = await command.ConnectAsync();
        using var killing = new CancellationTokenSource();
        var errors = command.Process.StandardError.ReadToEndAsync();
        var before = Acknowledgements;

        (Ledger Ledger, int Size)[] heavy = activity switch
        {
            Activity.BackgroundMerge => [(medium, Medium)],
            Activity.Fold => [(large, Large)],
            _ => [],
        };
        Task[] senders =
        [
            .. small.Select(ledger => (Ledger: ledger, Size: Small)).Concat(heavy)
                .Select(each => new Sender(client, each.Ledger, new(dice.Below(int.MaxValue)), each.Size).RunAsync(killing.Token)),
        ];

        bool IsDue() => (Acknowledgements > before && IsUnderWay(activity)) || senders.Any(sender => sender.IsCompleted);
        await KillAsync(command.Process, IsDue, delay, killing.Cancel);
        Assert.True(command.Process.ExitCode == KilledStatus, await errors);
        await Task.WhenAll(senders);
    }

    private void Verify(Aim aim)
    {
        using var database = GraphDatabase.Open(Folder);
        var report = database.Check();
        using var dump = database.Dump();
        var found = dump.ReadTerms().ToLookup(row => row is [_, _, _, Iri name] ? name.Value : "", row => $"{row[0]} {row[1]} {row[2]} .");
        Assert.Equal(report.Statements, found.Sum(graph => graph.Count()));
        Assert.Empty(found.Select(graph => graph.Key).Except(Ledgers.SelectMany(ledger => ledger.Graphs)));
        foreach (var ledger in Ledgers)
        {
            var wasWaiting = ledger.IsWaiting;
            var isThere = ledger.Settle(found);
            aim.UnansweredAndWhole += isThere ? 1 : 0;
            aim.UnansweredAndAbsent += wasWaiting && !isThere ? 1 : 0;
        }
    }
}
