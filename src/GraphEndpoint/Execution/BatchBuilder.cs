using System.Runtime.CompilerServices;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution;

/// <summary>Builds an output batch by noting which input row each output row comes from, and then copying column by column.</summary>
/// <remarks>It starts small and grows when it fills up, so a small query allocates little and LIMIT wastes little.</remarks>
internal sealed class BatchBuilder(QueryRun run, VariableSet carried)
{
    public const int FirstCapacity = 64;

    /// <summary>Rows of very many columns go in smaller batches, since each stage of a long pipeline holds one.</summary>
    private const int MostIds = 32 * Batch.MaxRows;

    private readonly Batch batch = new(run.Width);
    private readonly TermId[]?[] buffers = new TermId[carried.Count][];
    private int[]? sources;

    public int MostRows { get; } = Math.Clamp(MostIds / Math.Max(1, carried.Count), 1, run.Data.Tuning.BatchRows);

    /// <summary>In a fork it does not grow: batch bounds show in the order of OPTIONAL, and must not depend on a thread's past.</summary>
    public int Capacity { get; private set; } = run.IsFork ? Batch.MaxRows : FirstCapacity;

    public int Count { get; private set; }

    public int Room => Capacity - Count;

    public ReadOnlySpan<int> Sources => sources.AsSpan(0, Count);

    /// <summary>Where to note many rows at once, before calling <see cref="Advance"/>.</summary>
    public Span<int> Free => sources.AsSpan(Count, Room);

    /// <summary>Begins a batch with room for at least that many rows.</summary>
    public void Start(int rows = 0)
    {
        Capacity = Math.Max(rows, Math.Min(Room == 0 ? 4 * Capacity : Capacity, MostRows));
        var before = sources?.Length ?? 0;
        run.Buffers.HoldMore((long)(Batch.Reserve(ref sources, Capacity).Length - before) * carried.Count * sizeof(ulong));
        Count = 0;
    }

    public void Advance(int rows) => Count += rows;

    public void Add(int source) => sources![Count++] = source;

    public void Add(ReadOnlySpan<int> rows)
    {
        rows.CopyTo(sources.AsSpan(Count));
        Count += rows.Length;
    }

    public void Add(int source, int times)
    {
        if (times == 1)
        {
            Add(source);
            return;
        }

        sources.AsSpan(Count, times).Fill(source);
        Count += times;
    }

    /// <summary>The carried columns of the noted rows. The caller adds the columns that it computed.</summary>
    public Batch Gather(Batch input)
    {
        var rows = Sources;
        var isUnchanged = rows.SequenceEqual(Batch.FirstRows(Count));
        for (var index = 0; index < buffers.Length; index++)
        {
            var slot = carried[index].Index;
            var column = input.Columns[slot];
            batch.Columns[slot] = column is null || isUnchanged ? column : Copy(column, rows, Batch.Reserve(ref buffers[index], Count));
        }

        batch.Count = Count;
        return batch;
    }

    /// <summary>As <see cref="Gather"/> for rows noted in order and at most once, so that keeping all of them copies nothing.</summary>
    public Batch Select(Batch input) => Count == input.Count ? input : Gather(input);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TermId[] Copy(TermId[] column, ReadOnlySpan<int> rows, TermId[] target)
    {
        var copies = target.AsSpan(0, rows.Length);
        for (var row = 0; row < copies.Length; row++)
        {
            copies[row] = column[rows[row]];
        }

        return target;
    }
}
