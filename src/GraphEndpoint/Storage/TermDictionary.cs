using GraphEndpoint.Storage.Dictionary;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

/// <summary>Turns terms into ids and back. A stored term's id is its tag and its ordinal, and never changes.</summary>
internal sealed class TermDictionary
{
    private readonly Segment[] segments;
    private readonly long[] firstOrdinals;

    public TermDictionary(IReadOnlyList<MappedFile> files)
    {
        segments = new Segment[files.Count];
        firstOrdinals = new long[files.Count];
        for (var index = 0; index < files.Count; index++)
        {
            segments[index] = new(files[index], Count);
            firstOrdinals[index] = Count;
            Count += segments[index].Count;
        }
    }

    /// <summary>The number of stored terms. Inline values are not among them.</summary>
    public long Count { get; }

    /// <summary>Whether stored ids of one tag compare as their keys do.</summary>
    public bool IsSorted => segments.Length <= 1;

    /// <summary>The id of an inline or stored term; unbound for any other.</summary>
    public TermId Find(TermKey key) => InlineValues.TryEncode(key, out var id) ? id : FindStored(key);

    /// <summary>Like <see cref="Find"/>, for a term that is known not to be inline.</summary>
    public TermId FindStored(TermKey key)
    {
        foreach (var segment in segments)
        {
            if (segment.Find(key.Bytes) is >= 0 and var ordinal)
            {
                return new(key.Tag, (ulong)ordinal);
            }
        }

        return TermId.Unbound;
    }

    public ITermDecoder CreateDecoder() => new Decoder(this);

    private Segment SegmentOf(long ordinal)
    {
        var index = segments.Length == 1 ? 0 : Array.BinarySearch(firstOrdinals, ordinal);
        return segments[index >= 0 ? index : ~index - 1];
    }

    private sealed class Decoder(TermDictionary dictionary) : ITermDecoder
    {
        private byte[] buffer = new byte[InlineValues.MaxKeyLength];

        public TermKey Decode(TermId id)
        {
            if (id.IsInline)
            {
                return new(buffer.AsSpan(0, InlineValues.WriteKey(id, buffer)));
            }

            var ordinal = (long)id.Payload;
            if (!id.IsBound || ordinal >= dictionary.Count)
            {
                throw new ArgumentOutOfRangeException(nameof(id), id, "The id is not in the dictionary.");
            }

            return new(dictionary.SegmentOf(ordinal).Decode(ordinal, ref buffer));
        }
    }
}
