using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GraphEndpoint.Formats.Reading;

/// <summary>The characters that an IRI cannot hold, the first of which ends its plain text.</summary>
internal static class IriCharacters
{
    /// <summary>What IRIREF excludes, which includes the closing bracket and the backslash.</summary>
    public static readonly SearchValues<byte> Stops =
        SearchValues.Create([.. Enumerable.Range(0, 0x21).Select(code => (byte)code), .. "<>\"{}|^`\\"u8]);

    /// <summary>Percent-encodes what an IRI cannot hold, and any further ASCII characters.</summary>
    public static string Escape(string text, string also = "") => string.Concat(text.Select(character =>
        char.IsAscii(character) && (Stops.Contains((byte)character) || char.IsControl(character) || also.Contains(character))
            ? $"%{(int)character:X2}"
            : character.ToString()));

    /// <summary>The index of the first of the <see cref="Stops"/>, or -1.</summary>
    /// <remarks>Most IRIs end within 64 bytes, which are searched without a call or a branch on the length.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IndexOfStop(ReadOnlySpan<byte> text)
    {
        if (Vector256.IsHardwareAccelerated && text.Length >= 64)
        {
            var stops = StopsIn(Vector256.Create(text)) | (StopsIn(Vector256.Create(text[32..])) << 32);
            if (stops != 0)
            {
                return BitOperations.TrailingZeroCount(stops);
            }
        }

        return text.IndexOfAny(Stops);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong StopsIn(Vector256<byte> bytes)
    {
        // '<' differs from '>', and '\' from '^', in this one bit.
        var paired = bytes | Vector256.Create((byte)2);
        var stops = Vector256.LessThanOrEqual(bytes, Vector256.Create((byte)' '))
            | Vector256.LessThanOrEqual(bytes - Vector256.Create((byte)'{'), Vector256.Create((byte)('}' - '{')))
            | Vector256.Equals(paired, Vector256.Create((byte)'>'))
            | Vector256.Equals(paired, Vector256.Create((byte)'^'))
            | Vector256.Equals(bytes, Vector256.Create((byte)'"'))
            | Vector256.Equals(bytes, Vector256.Create((byte)'`'));
        return stops.ExtractMostSignificantBits();
    }
}
