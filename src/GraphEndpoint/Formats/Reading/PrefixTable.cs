namespace GraphEndpoint.Formats.Reading;

/// <summary>The prefixes that a document has declared so far, looked up by their bytes.</summary>
internal sealed class PrefixTable
{
    private readonly Dictionary<byte[], byte[]>.AlternateLookup<ReadOnlySpan<byte>> namespaces =
        new Dictionary<byte[], byte[]>(new BytesComparer()).GetAlternateLookup<ReadOnlySpan<byte>>();

    public void Declare(ReadOnlySpan<byte> prefix, ReadOnlySpan<byte> key) => namespaces[prefix] = key.ToArray();

    /// <summary>The key of the namespace's IRI.</summary>
    public byte[]? Find(ReadOnlySpan<byte> prefix) => namespaces.TryGetValue(prefix, out var key) ? key : null;

    private sealed class BytesComparer : IEqualityComparer<byte[]>, IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
    {
        public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<byte> alternate, byte[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(byte[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<byte> alternate)
        {
            var hash = new HashCode();
            hash.AddBytes(alternate);
            return hash.ToHashCode();
        }

        public byte[] Create(ReadOnlySpan<byte> alternate) => alternate.ToArray();
    }
}
