using System.Buffers;
using GraphEndpoint.Storage.Dictionary;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Loading;

/// <summary>Merges the keys of all runs, writes the new ones as a dictionary segment, and tells each run its ids.</summary>
internal static class TermNumbering
{
    private const int SmallestBuffer = 256;

    /// <summary>Returns the segment that continues a dictionary, or null if no term is new.</summary>
    public static StoredFile? Number(LoadContext context, List<Run> runs, TermDictionary dictionary)
    {
        using var file = context.CreateFile(FileKind.Terms);
        var segment = new SegmentWriter(file);
        Number(context, runs, dictionary, segment);
        return segment.Count == 0 ? null : segment.Finish(durable: true);
    }

    /// <summary>Gives unknown terms ids that match nothing, and stores none.</summary>
    public static void LookUp(LoadContext context, List<Run> runs, TermDictionary dictionary)
    {
        if (runs.Count > 0)
        {
            Number(context, runs, dictionary, segment: null);
        }
    }

    private static void Number(LoadContext context, List<Run> runs, TermDictionary dictionary, SegmentWriter? segment)
    {
        context.Begin(LoadPhase.Numbering, runs.Sum(run => (long)run.KeyCount));
        var bufferSize = (int)Math.Clamp(context.Share / (2 * runs.Count + 1), SmallestBuffer, Spool.LargestBuffer);
        runs.ForEach(run => run.Keys.BufferSize = run.Ids.BufferSize = bufferSize);

        var nextOrdinal = dictionary.Count;
        var heap = new MergeHeap<RunKeys>([.. runs.Select(run => new RunKeys(run))]);
        var lastKey = new ArrayBufferWriter<byte>();
        var id = TermId.Unbound;
        var done = 0L;
        while (heap.MoveNext())
        {
            var key = new TermKey(heap.Least.Current);
            if (!key.Bytes.SequenceEqual(lastKey.WrittenSpan))
            {
                lastKey.ResetWrittenCount();
                lastKey.Write(key.Bytes);
                id = dictionary.FindStored(key);
                if (!id.IsBound)
                {
                    id = new(key.Tag, (ulong)nextOrdinal++);
                    segment?.Add(key.Bytes);
                }
            }

            heap.Least.Run.Ids.Write(id);
            context.Step(ref done);
        }

        context.Advance(done);
        runs.ForEach(run => run.Ids.Flush());
    }

    private struct RunKeys(Run run) : IMergeSource<RunKeys>
    {
        private byte[] key = [];
        private int length;
        private int remaining = run.KeyCount;

        public readonly Run Run => run;

        public readonly ReadOnlySpan<byte> Current => key.AsSpan(0, length);

        public bool MoveNext()
        {
            if (remaining-- == 0)
            {
                return false;
            }

            length = run.Keys.Read<int>();
            if (length > key.Length)
            {
                key = new byte[Math.Max(length, 2 * key.Length)];
            }

            run.Keys.ReadAll(key.AsSpan(0, length));
            return true;
        }

        public readonly bool Precedes(ref RunKeys other) => Current.SequenceCompareTo(other.Current) < 0;
    }
}
