using GraphEndpoint.Storage.Dictionary;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

/// <summary>Turns terms into ids and back. A stored term's id is its tag and its ordinal, and never changes.</summary>
internal sealed class TermDictionary
{
    private readonly Segment[] _segments;
    private readonly long[] _firstOrdinals;

    public TermDictionary(IReadOnlyList<MappedFile> files)
    {
        _segments = new Segment[files.Count];
        _firstOrdinals = new long[files.Count];
        for (var index = 0; index < files.Count; index++)
        {
            _segments[index] = new(files[index], Count);
            _firstOrdinals[index] = Count;
            Count += _segments[index].Count;
        }
    }

    /// <summary>The number of stored terms. Inline values are not among them.</summary>
    public long Count { get; }

    /// <summary>Whether stored ids of one tag compare as their keys do.</summary>
    public bool IsSorted => _segments.Length <= 1;

    /// <summary>The id of an inline or stored term; unbound for any other.</summary>
    public TermId Find(TermKey key) => InlineValues.TryEncode(key, out var id) ? id : FindStored(key);

    /// <summary>Like <see cref="Find"/>, for a term that is known not to be inline.</summary>
    public TermId FindStored(TermKey key)
    {
        foreach (var segment in _segments)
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
        var index = _segments.Length == 1 ? 0 : Array.BinarySearch(_firstOrdinals, ordinal);
        return _segments[index >= 0 ? index : ~index - 1];
    }

    private sealed class Decoder(TermDictionary dictionary) : ITermDecoder
    {
        private byte[] _buffer = new byte[InlineValues.MaxKeyLength];

        public TermKey Decode(TermId id)
        {
            if (id.IsInline)
            {
                return new(_buffer.AsSpan(0, InlineValues.WriteKey(id, _buffer)));
            }

            var ordinal = (long)id.Payload;
            if (!id.IsBound || ordinal >= dictionary.Count)
            {
                throw new ArgumentOutOfRangeException(nameof(id), id, "The id is not in the dictionary.");
            }

            return new(dictionary.SegmentOf(ordinal).Decode(ordinal, ref _buffer));
        }
    }
}
