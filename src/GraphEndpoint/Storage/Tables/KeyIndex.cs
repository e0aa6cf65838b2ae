using System.Numerics;
using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Tables;

/// <summary>
/// Finds the rows of an id in a table's first column without searching: a bitmap of the ids gives its rank, and the rank
/// its first row. It is made in memory for a table that is searched a lot, and is immutable.
/// </summary>
internal sealed class KeyIndex
{
    /// <summary>For all tables of one file together. Beyond it, tables go on being searched.</summary>
    private const long MostBytes = 256 << 20;

    private const int TagCount = 1 << (64 - TermId.PayloadBits);
    private const int BytesPerWord = 16;
    private const int BytesPerPart = 128;

    /// <summary>A tag whose ids lie further apart than this is left to searching.</summary>
    private const long MostIdsPerRow = 1024;

    private static readonly ConditionalWeakTable<MappedFile, StrongBox<long>> BytesByFile = [];

    private readonly Part?[] parts = new Part?[TagCount];

    private KeyIndex()
    {
    }

    public static KeyIndex Build(Table table, MappedFile file)
    {
        var index = new KeyIndex();
        var reader = new TableReader(table);
        var bytes = BytesByFile.GetOrCreateValue(file);
        for (var start = 0L; start < table.RowCount && table.RowCount < int.MaxValue;)
        {
            var first = reader.Get(0, start);
            var end = reader.Seek(0, table.AllRows, start, (first | TermId.PayloadMask) + 1);
            var span = (long)(reader.Get(0, end - 1) - first);
            var atMost = BytesPerPart + (span / 64 * BytesPerWord) + (sizeof(int) * Math.Min(end - start, span + 1));
            if (span / MostIdsPerRow <= end - start && Interlocked.Read(ref bytes.Value) + atMost <= MostBytes)
            {
                var part = index.parts[first >> TermId.PayloadBits] = new(ref reader, new(start, end), first, (ulong)span);
                Interlocked.Add(ref bytes.Value, part.SizeInBytes);
            }

            start = end;
        }

        return index;
    }

    /// <summary>False if the id's tag is not covered. The rows of an absent id are empty, and where they would be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryFind(ulong id, out RowRange rows)
    {
        var part = parts[id >> TermId.PayloadBits];
        rows = part is null ? default : part.Find(id);
        return part is not null;
    }

    /// <summary>Which of 64 ids are present, and how many are before them.</summary>
    private record struct Word(ulong Bits, int Rank);

    /// <summary>The ids of one tag.</summary>
    private sealed class Part
    {
        private readonly ulong first;
        private readonly ulong span;
        private readonly Word[] words;

        /// <summary>By rank, the id's first row; then the end of the last.</summary>
        private readonly int[] starts;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Part(ref TableReader reader, RowRange rows, ulong first, ulong span)
        {
            (this.first, this.span) = (first, span);
            words = new Word[(span >> 6) + 1];
            var found = GC.AllocateUninitializedArray<int>((int)Math.Min(rows.Count, (long)span + 1) + 1);
            var (count, previous) = (0, ulong.MaxValue);
            Span<ulong> ids = stackalloc ulong[Table.BlockRows];
            for (var row = (int)rows.Start; row < rows.End;)
            {
                var some = ids[..(int)Math.Min(ids.Length, rows.End - row)];
                reader.Decode(0, row, some);
                foreach (var id in some)
                {
                    words[(id - first) >> 6].Bits |= 1UL << (int)(id - first);
                    found[count] = row++;
                    count += id == previous ? 0 : 1;
                    previous = id;
                }
            }

            found[count] = (int)rows.End;
            starts = count + 1 == found.Length ? found : found[..(count + 1)];
            for (var word = 1; word < words.Length; word++)
            {
                words[word].Rank = words[word - 1].Rank + BitOperations.PopCount(words[word - 1].Bits);
            }
        }

        public long SizeInBytes => BytesPerPart + ((long)BytesPerWord * words.Length) + ((long)sizeof(int) * starts.Length);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public RowRange Find(ulong id)
        {
            var offset = id - first;
            if (offset > span)
            {
                var edge = id < first ? starts[0] : starts[^1];
                return new(edge, edge);
            }

            var (bits, before) = words[offset >> 6];
            var rank = before + BitOperations.PopCount(bits & ((1UL << (int)offset) - 1));
            return new(starts[rank], starts[rank + (int)((bits >> (int)offset) & 1)]);
        }
    }
}
