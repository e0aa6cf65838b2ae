using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Sorting;

/// <summary>A list of ids in chunks, so that a long one grows without being copied or holding room to double.</summary>
internal sealed class IdColumn
{
    private const int ChunkBits = 14;
    private const int ChunkSize = 1 << ChunkBits;

    private TermId[][] chunks = [[]];

    public int Count { get; private set; }

    public TermId this[int row] => chunks[row >> ChunkBits][row & (ChunkSize - 1)];

    public void Add(TermId[] source, ReadOnlySpan<int> rows)
    {
        while (!rows.IsEmpty)
        {
            var target = Extend(rows.Length);
            for (var index = 0; index < target.Length; index++)
            {
                target[index] = source[rows[index]];
            }

            rows = rows[target.Length..];
        }
    }

    /// <summary>Keeps only the given rows, in the given order.</summary>
    public void Keep(ReadOnlySpan<ulong> rows)
    {
        var kept = new TermId[rows.Length];
        Gather(rows, kept);
        (chunks, Count) = ([chunks[0]], 0);
        while (Count < kept.Length)
        {
            var rest = kept.AsSpan(Count);
            var target = Extend(rest.Length);
            rest[..target.Length].CopyTo(target);
        }
    }

    public void Gather(ReadOnlySpan<ulong> rows, Span<TermId> target)
    {
        for (var index = 0; index < rows.Length; index++)
        {
            target[index] = this[(int)rows[index]];
        }
    }

    /// <summary>Adds places for as many of so many ids as fit the last chunk.</summary>
    private Span<TermId> Extend(int wanted)
    {
        var (chunk, start) = (Count >> ChunkBits, Count & (ChunkSize - 1));
        var length = Math.Min(wanted, ChunkSize - start);
        if (chunk == chunks.Length)
        {
            Array.Resize(ref chunks, 2 * chunk);
        }

        chunks[chunk] ??= GC.AllocateUninitializedArray<TermId>(ChunkSize);
        if (chunks[chunk].Length < start + length)
        {
            Array.Resize(ref chunks[chunk], Math.Min(ChunkSize, Math.Max(start + length, 4 * chunks[chunk].Length)));
        }

        Count = checked(Count + length);
        return chunks[chunk].AsSpan(start, length);
    }
}
