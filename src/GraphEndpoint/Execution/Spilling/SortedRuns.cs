using System.Runtime.InteropServices;
using GraphEndpoint.Functions;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Spilling;

/// <summary>A row on its way to or from disk: its ids, and the values that it is sorted by if the ids do not tell.</summary>
internal sealed record SpilledRow(TermId[] Ids, Value[] Keys);

/// <summary>The disk half of an external sort: sorted runs are written one after another, and then merged. Ties keep their order.</summary>
internal sealed class SortedRuns(int idCount, int keyCount, Comparison<SpilledRow> compare, CancellationToken cancellation) : IDisposable
{
    /// <summary>Each run that is being merged holds a buffer.</summary>
    private const int MostRunsMerged = 64;

    private readonly SpillFile file = new();
    private List<(long Start, long End)> runs = [];
    private long end;

    public SpilledRow CreateRow() => new(new TermId[idCount], new Value[keyCount]);

    public void AddRun(IEnumerable<SpilledRow> sorted)
    {
        foreach (var row in sorted)
        {
            cancellation.ThrowIfCancellationRequested();
            Write(row);
        }

        runs.Add((end, end = file.Flush()));
    }

    /// <summary>All rows in order. Each is valid until the next is asked for.</summary>
    public IEnumerable<SpilledRow> Merge()
    {
        while (runs.Count > MostRunsMerged)
        {
            var groups = runs.Chunk(MostRunsMerged).ToList();
            runs = [];
            groups.ForEach(group => AddRun(Merge(group)));
        }

        return Merge(runs);
    }

    public void Dispose() => file.Dispose();

    private IEnumerable<SpilledRow> Merge(IReadOnlyList<(long Start, long End)> group)
    {
        var readers = group.Select(run => new SpillFile.Reader(file, run.Start, run.End)).ToArray();
        var rows = Array.ConvertAll(readers, _ => CreateRow());
        var queue = new PriorityQueue<int, int>(
            Comparer<int>.Create((left, right) => compare(rows[left], rows[right]) is var order and not 0 ? order : left - right));
        for (var run = 0; run < readers.Length; run++)
        {
            Advance(run);
        }

        while (queue.TryDequeue(out var run, out _))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return rows[run];
            Advance(run);
        }

        void Advance(int run)
        {
            if (!readers[run].IsAtEnd)
            {
                Read(readers[run], rows[run]);
                queue.Enqueue(run, run);
            }
        }
    }

    /// <summary>A key is its inline id; or its length, which no inline id can be taken for, and its term.</summary>
    private void Write(SpilledRow row)
    {
        file.Write(MemoryMarshal.AsBytes(row.Ids.AsSpan()));
        foreach (var key in row.Keys)
        {
            var term = key.TryInline(out var head) || key.IsError ? [] : TermKey.Encode(key.ToTerm()!);
            head = head.IsInline ? head : new TermId((ulong)term.Length);
            file.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<TermId>(in head)));
            file.Write(term);
        }
    }

    private void Read(SpillFile.Reader reader, SpilledRow row)
    {
        reader.Take(idCount * sizeof(ulong)).CopyTo(MemoryMarshal.AsBytes(row.Ids.AsSpan()));
        for (var index = 0; index < keyCount; index++)
        {
            var head = MemoryMarshal.Read<TermId>(reader.Take(sizeof(ulong)));
            row.Keys[index] = head.IsInline || !head.IsBound
                ? Value.FromInline(head)
                : Value.Of(new TermKey(reader.Take((int)head.Bits)).ToTerm());
        }
    }
}
