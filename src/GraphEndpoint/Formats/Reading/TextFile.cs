using System.Buffers;
using System.Text;
using System.Text.Unicode;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading;

/// <summary>A small file that a person wrote, such as a query, in UTF-8 or UTF-16.</summary>
/// <param name="Text">The content, without a byte order mark.</param>
/// <param name="Encoding">Writes the text back as it was found, with a byte order mark only if there was one.</param>
internal sealed record TextFile(string Text, Encoding Encoding)
{
    public static TextFile Read(string path) => Read(RdfSource.FromFile(path).Open(), path);

    /// <summary>Reads a stream to its end, and disposes it.</summary>
    public static TextFile Read(Stream input, string name)
    {
        using var copy = new MemoryStream();
        using (input)
        {
            input.CopyTo(copy);
        }

        // Without a byte order mark, UTF-16 shows by the zero half of the ASCII character that starts such a file.
        var bytes = copy.ToArray();
        var hasMark = bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0xEF, 0xBB, 0xBF, ..];
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => new UnicodeEncoding(bigEndian: false, hasMark, throwOnInvalidBytes: true),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => new UnicodeEncoding(bigEndian: true, hasMark, throwOnInvalidBytes: true),
            _ => new UTF8Encoding(hasMark),
        };
        var text = encoding is UTF8Encoding ? DecodeUtf8(bytes, name) : DecodeUtf16(bytes, name, encoding);
        return new(hasMark ? text[1..] : text, encoding);
    }

    private static string DecodeUtf16(byte[] bytes, string name, Encoding encoding)
    {
        try
        {
            return encoding.GetString(bytes);
        }
        catch (DecoderFallbackException error)
        {
            throw new GraphEndpointException($"{name}: the text starts as UTF-16, but is not valid UTF-16", error);
        }
    }

    private static string DecodeUtf8(byte[] bytes, string name)
    {
        var characters = new char[bytes.Length];
        var status = Utf8.ToUtf16(bytes, characters, out var read, out var written, replaceInvalidSequences: false);
        if (status == OperationStatus.Done)
        {
            return new string(characters, 0, written);
        }

        var mark = bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0;
        throw TextPosition.Start.After(bytes.AsSpan(mark..read)).Error($"the byte 0x{bytes[read]:X2} is not valid UTF-8", name);
    }
}
