using System.Buffers;
using System.Text;
using System.Text.Unicode;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Cli;

/// <summary>A query with the name that messages call it and the IRI that it was found at.</summary>
internal sealed record QueryText(string Text, string SourceName, string? BaseIri = null)
{
    public static QueryText FromFile(string path)
    {
        var file = Formats.RdfSource.FromFile(path);
        return Read(file.Open(), path) with { BaseIri = file.BaseIri };
    }

    public static QueryText FromStandardInput() => Read(Console.OpenStandardInput(), "stdin");

    private static QueryText Read(Stream input, string name)
    {
        using var copy = new MemoryStream();
        using (input)
        {
            input.CopyTo(copy);
        }

        // Without a byte order mark, UTF-16 shows by the zero half of the ASCII character that starts every query.
        var bytes = copy.ToArray();
        var text = bytes switch
        {
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => DecodeUtf16(bytes, name, bigEndian: false),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => DecodeUtf16(bytes, name, bigEndian: true),
            _ => DecodeUtf8(bytes, name),
        };
        return new(text.TrimStart('\uFEFF'), name);
    }

    private static string DecodeUtf16(byte[] bytes, string name, bool bigEndian)
    {
        try
        {
            return new UnicodeEncoding(bigEndian, byteOrderMark: false, throwOnInvalidBytes: true).GetString(bytes);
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
        var valid = characters.AsSpan(0, written);
        if (status == OperationStatus.Done)
        {
            return new string(valid);
        }

        var column = written - valid.LastIndexOf('\n');
        throw new SyntaxException($"the byte 0x{bytes[read]:X2} is not valid UTF-8", name, valid.Count('\n') + 1, column);
    }
}
