using System.Buffers;
using System.Text;

namespace GraphEndpoint.Formats.Writing;

/// <summary>Bytes that are computed a chunk at a time.</summary>
internal interface IChunks
{
    /// <summary>Whether the last chunk has been returned.</summary>
    bool IsComplete { get; }

    /// <summary>The next bytes, valid until the next call. Few bytes come whole.</summary>
    /// <param name="room">Memory to fill, which saves a copy. The chunk is at its start, or else wholly outside it.</param>
    ReadOnlyMemory<byte> NextChunk(Memory<byte> room = default);
}

/// <summary>Lines of text as UTF-8.</summary>
internal sealed class TextChunks(IEnumerable<string> lines) : IChunks, IDisposable
{
    private const int ChunkSize = 60 * 1024;

    private readonly IEnumerator<string> rest = lines.GetEnumerator();
    private readonly ArrayBufferWriter<byte> chunk = new();

    public bool IsComplete { get; private set; }

    public ReadOnlyMemory<byte> NextChunk(Memory<byte> room = default)
    {
        chunk.ResetWrittenCount();
        while (!IsComplete && chunk.WrittenCount < ChunkSize)
        {
            IsComplete = !rest.MoveNext();
            Encoding.UTF8.GetBytes(IsComplete ? "" : rest.Current + "\n", chunk);
        }

        return chunk.WrittenMemory;
    }

    public void Dispose() => rest.Dispose();
}
