using System.Buffers;
using System.Text;

namespace GraphEndpoint.Formats.Writing;

/// <summary>Copies UTF-8 text, replacing the ASCII characters that a syntax reserves.</summary>
internal sealed class Escaper
{
    private const int AsciiCount = 128;

    private readonly byte[][] replacements = new byte[AsciiCount][];
    private readonly SearchValues<byte> reserved;

    /// <param name="replace">Gives the replacement of a character, or null if it stands for itself.</param>
    public Escaper(Func<char, string?> replace)
    {
        var characters = new List<byte>();
        for (byte character = 0; character < AsciiCount; character++)
        {
            if (replace((char)character) is { } replacement)
            {
                replacements[character] = Encoding.ASCII.GetBytes(replacement);
                characters.Add(character);
            }
        }

        reserved = SearchValues.Create(characters.ToArray());
    }

    /// <summary>The inside of a string in double quotes, in JSON and canonical N-Triples alike.</summary>
    public static Escaper Backslashes { get; } = new(character => character switch
    {
        '"' => "\\\"",
        '\\' => "\\\\",
        '\n' => "\\n",
        '\r' => "\\r",
        '\t' => "\\t",
        '\b' => "\\b",
        '\f' => "\\f",
        < ' ' or '\x7F' => CodePoint(character),
        _ => null,
    });

    public static string CodePoint(char character) => $"\\u{(int)character:X4}";

    public void Write(ReadOnlySpan<byte> text, OutputBuffer output)
    {
        for (var next = text.IndexOfAny(reserved); next >= 0; next = text.IndexOfAny(reserved))
        {
            output.Write(text[..next]);
            output.Write(replacements[text[next]]);
            text = text[(next + 1)..];
        }

        output.Write(text);
    }

    public void WriteQuoted(ReadOnlySpan<byte> text, OutputBuffer output)
    {
        output.Write('"');
        Write(text, output);
        output.Write('"');
    }
}
