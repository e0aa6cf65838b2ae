using System.Xml;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading.Xml;

/// <summary>Gathers the values of a reader's nodes as the key of one string, where it can without making strings of them.</summary>
internal sealed class TextCollector
{
    private const int LongestText = 512 << 20;

    private readonly KeyBuffer key = new();
    private readonly char[] chunk = new char[1024];

    public TextCollector() => key.Begin(TermTag.String);

    public TermKey Key => new(key.From(0));

    public bool IsEmpty => key.Length == 1;

    public bool IsWhitespace => !Key.Text.ContainsAnyExcept(" \t\r\n"u8);

    public void Clear() => key.CutTo(1);

    public void Append(XmlReader reader)
    {
        if (!reader.CanReadValueChunk)
        {
            key.Append(reader.Value);
            return;
        }

        // A chunk never ends between two surrogates.
        while (reader.ReadValueChunk(chunk, 0, chunk.Length) is > 0 and var count)
        {
            key.Append(chunk.AsSpan(0, count));
            if (key.Length > LongestText)
            {
                throw new XmlException($"this text is longer than {LongestText >> 20} MB");
            }
        }
    }
}
