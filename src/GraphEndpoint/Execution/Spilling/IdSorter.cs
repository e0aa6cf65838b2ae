using System.Runtime.InteropServices;
using GraphEndpoint.Planning;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Spilling;

/// <summary>Sorts any number of id tuples by their bits, which brings equal ones together.</summary>
internal sealed class IdSorter(int width, QueryRun run) : IDisposable
{
    private readonly QueryMemory.Lease lease = run.Memory.Open("sorting");
    private readonly SortedRuns runs = new(width, keyCount: 0, (left, right) => Compare(left.Ids, right.Ids), run.Cancellation);
    private List<TermId> buffered = [];

    public void Add(ReadOnlySpan<TermId> tuple)
    {
        buffered.AddRange(tuple);
        if (buffered.Count % (Batch.MaxRows * width) == 0 && !lease.TryHold(2L * sizeof(ulong) * buffered.Count))
        {
            WriteRun();
        }
    }

    /// <summary>Ends the adding. Each tuple is valid until the next is asked for.</summary>
    public IEnumerable<TermId[]> Sorted()
    {
        WriteRun();
        buffered = [];
        lease.Dispose();
        return runs.Merge().Select(row => row.Ids);
    }

    public void Dispose()
    {
        lease.Dispose();
        runs.Dispose();
    }

    private static int Compare(ReadOnlySpan<TermId> left, ReadOnlySpan<TermId> right) =>
        MemoryMarshal.Cast<TermId, ulong>(left).SequenceCompareTo(MemoryMarshal.Cast<TermId, ulong>(right));

    private ReadOnlySpan<TermId> Tuple(int index) => CollectionsMarshal.AsSpan(buffered).Slice(index * width, width);

    private void WriteRun()
    {
        int[] order = [.. Enumerable.Range(0, buffered.Count / width)];
        order.AsSpan().Sort((left, right) => Compare(Tuple(left), Tuple(right)));
        var row = runs.CreateRow();
        runs.AddRun(order.Select(index =>
        {
            Tuple(index).CopyTo(row.Ids);
            return row;
        }));
        buffered.Clear();
    }
}
