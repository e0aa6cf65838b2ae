using System.Globalization;
using GraphEndpoint.Storage;
using GraphEndpoint.Storage.History;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Storage;

public sealed class UpdateModelTests
{
    /// <summary>More than one makes a long run.</summary>
    private static readonly int Rounds =
        int.Parse(Environment.GetEnvironmentVariable("GRAPH_ENDPOINT_STORE_ROUNDS") ?? "1", CultureInfo.InvariantCulture);

    [Theory]
    [InlineData(4, 4, 2, 0, 10, 60)]
    [InlineData(10, 4, 3, 3, 12, 60)]
    [InlineData(10, 4, 3, 3, 100_000, 40)]
    [InlineData(60, 40, 4, 4, 50, 40)]
    [InlineData(60, 30, 40, 60, 200, 25)]
    [InlineData(1500, 300, 2, 0, 100_000, 16)]
    [InlineData(1000, 200, 3, 2, 600, 16)]
    public void Random_histories_agree_with_a_set_of_statements(
        int size, int nodes, int predicates, int graphs, int threshold, int steps) =>
        Run(size, nodes, predicates, graphs, threshold, steps, history: null);

    /// <summary>Each step also checks the database, and with it the invariants of the multiversion trees.</summary>
    [Theory]
    [InlineData(4, 4, 2, 0, 10, 1000, 80)]
    [InlineData(4, 4, 2, 2, 10, 6, 80)]
    [InlineData(10, 4, 3, 3, 100_000, 1000, 50)]
    [InlineData(60, 40, 4, 4, 50, 40, 40)]
    [InlineData(300, 40, 4, 2, 200, 100_000, 25)]
    public void Random_histories_agree_with_a_list_of_snapshots(
        int size, int nodes, int predicates, int graphs, int threshold, int fold, int steps) =>
        Run(size, nodes, predicates, graphs, threshold, steps, new() { NodeCapacity = 8, SmallFold = fold, SmallEpoch = 3 * fold });

    private static void Run(int size, int nodes, int predicates, int graphs, int threshold, int steps, HistoryLimits? history)
    {
        for (var round = 0; round < Rounds; round++)
        {
            var seed = size + threshold + (round * 1_000_003);
            var random = new Random(seed);
            using var folder = new ScratchFolder();
            var options = new StoreOptions { MergeThreshold = threshold, MemoryLimit = 50_000, Disk = new UnflushedDisk() };
            options = options with { History = history ?? options.History };
            using var trial = new RandomHistory(folder.Root, options, random, new(random, nodes, predicates, graphs, true), size);
            if (history is not null)
            {
                trial.KeepHistory();
            }

            for (var step = 0; step < steps; step++)
            {
                var error = Record.Exception(trial.Step);
                Assert.True(error is null, $"Seed {seed}, step {step}: {error}");
            }
        }
    }
}
