using System.Globalization;
using System.Text;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading;

/// <summary>What the statements of one document share: its default graph and its own blank nodes.</summary>
/// <remarks>The character behind the scope number tells the three kinds of label apart, so that none can collide.</remarks>
internal sealed class DocumentScope(RdfSource source, long number)
{
    private readonly byte[] blankNodePrefix = TermKey.Encode(new BlankNode($"b{number}"));
    private long generated;

    public RdfSource Source { get; } = source;

    public byte[] DefaultGraph { get; } = source.Graph is null ? [] : TermKey.Encode(source.Graph);

    /// <summary>The node of a label that Turtle allows.</summary>
    public ReadOnlySpan<byte> LabelledNode(KeyBuffer keys, ReadOnlySpan<byte> label) => Node(keys, '_', label);

    /// <summary>The node of a label that may hold any character.</summary>
    public ReadOnlySpan<byte> LabelledNode(KeyBuffer keys, string label)
    {
        var bytes = Encoding.UTF8.GetBytes(label);
        return bytes.AsSpan().ContainsAnyExcept(NameCharacters.Ascii)
            ? Node(keys, 'x', Encoding.UTF8.GetBytes(Convert.ToHexString(bytes)))
            : LabelledNode(keys, bytes);
    }

    /// <summary>A new node. Only the one thread that parses the document may ask.</summary>
    public ReadOnlySpan<byte> FreshNode(KeyBuffer keys)
    {
        Span<byte> digits = stackalloc byte[20];
        (++generated).TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
        return Node(keys, 'n', digits[..length]);
    }

    private ReadOnlySpan<byte> Node(KeyBuffer keys, char kind, scoped ReadOnlySpan<byte> label)
    {
        var start = keys.Length;
        keys.Append(blankNodePrefix);
        keys.Append((byte)kind);
        keys.Append(label);
        return keys.From(start);
    }
}
