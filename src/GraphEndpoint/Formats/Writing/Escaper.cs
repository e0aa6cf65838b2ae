using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace GraphEndpoint.Formats.Writing;

/// <summary>Copies UTF-8 text, replacing the ASCII characters that a syntax reserves.</summary>
internal sealed class Escaper
{
    private const int AsciiCount = 128;

    private readonly byte[]?[] replacements = new byte[byte.MaxValue + 1][];

    /// <summary>The low half of a character picks a byte here, and its high half a bit, which is set if it is reserved.</summary>
    private readonly Vector128<byte> reserved;

    /// <param name="replace">Gives the replacement of a character, or null if it stands for itself.</param>
    public Escaper(Func<char, string?> replace)
    {
        var bits = new byte[Vector128<byte>.Count];
        for (byte character = 0; character < AsciiCount; character++)
        {
            if (replace((char)character) is { } replacement)
            {
                replacements[character] = Encoding.ASCII.GetBytes(replacement);
                bits[character & 0xF] |= (byte)(1 << (character >> 4));
            }
        }

        reserved = Vector128.Create(bits);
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
        while (true)
        {
            var plain = CopyPlain(text, ref output.Reserve(text.Length));
            output.Advance(plain);
            if (plain == text.Length)
            {
                return;
            }

            output.Write(replacements[text[plain]]);
            text = text[(plain + 1)..];
        }
    }

    public void WriteQuoted(ReadOnlySpan<byte> text, OutputBuffer output)
    {
        output.Write('"');
        Write(text, output);
        output.Write('"');
    }

    /// <summary>Copies and checks in one pass, and tells how many bytes come before the first reserved one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CopyPlain(ReadOnlySpan<byte> text, ref byte target)
    {
        var last = text.Length - Vector128<byte>.Count;
        if (last < 0)
        {
            var index = 0;
            for (; index < text.Length && replacements[text[index]] is null; index++)
            {
                Unsafe.Add(ref target, index) = text[index];
            }

            return index;
        }

        var bitOfHighHalf = Vector128.Create((byte)1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0);
        for (var start = 0; ; start = Math.Min(start + Vector128<byte>.Count, last))
        {
            var block = Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(text), (nuint)start);
            block.StoreUnsafe(ref target, (nuint)start);
            var hits = Vector128.ShuffleNative(reserved, block & Vector128.Create((byte)0xF))
                & Vector128.ShuffleNative(bitOfHighHalf, block >>> 4);
            if (hits != Vector128<byte>.Zero)
            {
                return start + BitOperations.TrailingZeroCount(~Vector128.IsZero(hits).ExtractMostSignificantBits());
            }

            if (start == last)
            {
                return text.Length;
            }
        }
    }
}
