using GraphEndpoint.Storage.Dictionary;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Loading;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>Writes the R-trees of a new segment: one for each datatype, or more if the memory limit requires it.</summary>
/// <param name="context">The load.</param>
/// <param name="segment">The new segment.</param>
/// <param name="earlier">If the segment takes the place of others, the geometries that they had, which need no parsing.</param>
internal sealed class TreeLoader(LoadContext context, Segment segment, SpatialIndex? earlier)
{
    /// <summary>Packing takes about a hundred, and the collector may not yet have freed the tree before.</summary>
    private const int BytesPerEntry = 256;
    private const int SmallestTree = 256;
    private const int LargestTree = 1 << 24;

    /// <summary>Large shapes stand together in a segment, so the threads take few terms at a time.</summary>
    private const int TermsPerTurn = 2 * Segment.BucketSize;
    private const int TurnsBetweenReports = 256;

    /// <summary>Returns null, and makes no file, if the segment has no geometry literal.</summary>
    public static StoredFile? Write(LoadContext context, StoredFile segmentFile, long firstOrdinal, Generation previous)
    {
        using var mapped = context.Map(segmentFile);
        var segment = new Segment(mapped, firstOrdinal);
        var limit = (int)Math.Clamp(context.Share * context.Options.Threads / BytesPerEntry, SmallestTree, LargestTree);
        if (SegmentGeometries.Stretches(segment, limit) is not [_, ..] stretches)
        {
            return null;
        }

        var earlier = firstOrdinal < previous.Dictionary.Count ? StoredTrees.InFiles(previous) : null;
        return new TreeLoader(context, segment, earlier is { Count: > 0 } ? earlier : null).Write(stretches);
    }

    private StoredFile Write(List<(long First, int Count)> stretches)
    {
        context.Begin(LoadPhase.Numbering, stretches.Sum(stretch => (long)stretch.Count));
        using var file = context.CreateFile(FileKind.RTree);
        using var entries = new NativeBuffer<SpatialEntry>(stretches.Max(stretch => stretch.Count));
        List<TreeRecord> records = [];
        foreach (var (first, count) in stretches)
        {
            var turns = (count + TermsPerTurn - 1) / TermsPerTurn;
            context.InParallel(turns, () => new Worker(), (turn, worker) =>
            {
                var start = turn * TermsPerTurn;
                Place(first + start, entries.Span[start..Math.Min(count, start + TermsPerTurn)], worker);
            });
            records.Add(TreeFile.Append(file, GeometryTree.Build(first, entries.Span[..count])));
        }

        return TreeFile.Finish(file, records);
    }

    private void Place(long firstOrdinal, Span<SpatialEntry> entries, Worker worker)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        for (var index = 0; index < entries.Length; index++)
        {
            entries[index] = EntryOf(new(segment.Decode(firstOrdinal + index, ref worker.Buffer)), firstOrdinal + index);
        }

        worker.Unreported += entries.Length;
        if (worker.Unreported >= TermsPerTurn * TurnsBetweenReports)
        {
            context.Advance(worker.Unreported);
            worker.Unreported = 0;
        }
    }

    /// <summary>A point is parsed faster than it is looked up.</summary>
    private SpatialEntry EntryOf(TermKey key, long ordinal)
    {
        if (Shape.TryParsePoint(key, out var x, out var y))
        {
            return new(Box.OfPoint(x, y), GeometryTree.IdOf(ordinal));
        }

        return earlier is not null && earlier.TryFind(earlier.Dictionary.FindStored(key), out var entry)
            ? entry with { Id = GeometryTree.IdOf(ordinal) }
            : GeometryTree.EntryOf(key, ordinal);
    }

    private sealed class Worker
    {
        private byte[] buffer = [];

        public ref byte[] Buffer => ref buffer;

        public long Unreported { get; set; }
    }
}
