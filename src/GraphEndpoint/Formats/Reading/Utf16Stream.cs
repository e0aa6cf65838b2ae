using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text.Unicode;

namespace GraphEndpoint.Formats.Reading;

/// <summary>Recodes UTF-16 as UTF-8.</summary>
/// <remarks>A broken character becomes a byte that UTF-8 forbids, so that the parser reports its place.</remarks>
internal sealed class Utf16Stream(LookaheadStream input, bool isBigEndian) : ForwardStream
{
    private const int BlockSize = 4096;

    private readonly ushort[] units = new ushort[BlockSize];
    private readonly byte[] recoded = new byte[BlockSize * 3];
    private int start;
    private int end;

    public override int Read(Span<byte> buffer)
    {
        if (start == end)
        {
            (start, end) = (0, RecodeBlock());
        }

        var count = Math.Min(buffer.Length, end - start);
        recoded.AsSpan(start, count).CopyTo(buffer);
        start += count;
        return count;
    }

    private int RecodeBlock()
    {
        var bytes = input.Peek(BlockSize * 2);
        var block = units.AsSpan(0, bytes.Length / 2);
        MemoryMarshal.Cast<byte, ushort>(bytes).CopyTo(block);
        if (isBigEndian == BitConverter.IsLittleEndian)
        {
            BinaryPrimitives.ReverseEndianness(block, block);
        }

        // Whatever stops the recoding comes first in the next block: half a pair is then whole, or else an error.
        var characters = MemoryMarshal.Cast<ushort, char>(block);
        Utf8.FromUtf16(characters, recoded, out var read, out var written, replaceInvalidSequences: false);
        if (read > 0 || bytes.IsEmpty)
        {
            input.Skip(read * 2);
            return written;
        }

        input.Skip(Math.Min(2, bytes.Length));
        recoded[0] = 0xFF;
        return 1;
    }
}
