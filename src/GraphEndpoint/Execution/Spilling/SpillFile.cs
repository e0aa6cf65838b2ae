using System.Buffers;
using GraphEndpoint.Planning;

namespace GraphEndpoint.Execution.Spilling;

/// <summary>A temporary file that is written at its end and read in any number of places.</summary>
internal sealed class SpillFile : IDisposable
{
    private const int BufferBytes = 16 * 1024;

    private readonly TemporaryFile content = new();
    private readonly ArrayBufferWriter<byte> pending = new(BufferBytes);
    private long written;

    public void Write(ReadOnlySpan<byte> bytes)
    {
        pending.Write(bytes);
        if (pending.WrittenCount >= BufferBytes)
        {
            Flush();
        }
    }

    /// <summary>Makes all that was written readable, and returns its end.</summary>
    public long Flush()
    {
        content.Write(written, pending.WrittenSpan);
        written += pending.WrittenCount;
        pending.ResetWrittenCount();
        return written;
    }

    public void Dispose() => content.Dispose();

    public sealed class Reader(SpillFile file, long position, long end)
    {
        private byte[] buffer = new byte[BufferBytes];
        private int start;
        private int filled;

        public bool IsAtEnd => start == filled && position == end;

        /// <summary>The next bytes, valid until more are taken.</summary>
        public ReadOnlySpan<byte> Take(int count)
        {
            if (filled - start < count)
            {
                Refill(count);
            }

            start += count;
            return buffer.AsSpan(start - count, count);
        }

        private void Refill(int count)
        {
            var rest = buffer.AsSpan(start..filled);
            buffer = count > buffer.Length ? new byte[count] : buffer;
            rest.CopyTo(buffer);
            var more = (int)Math.Min(buffer.Length - rest.Length, end - position);
            file.content.Read(position, buffer.AsSpan(rest.Length, more));
            (start, filled) = (0, rest.Length + more);
            position += more;
        }
    }
}
