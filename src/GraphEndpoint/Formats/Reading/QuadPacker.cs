using System.Buffers;
using System.Buffers.Binary;

namespace GraphEndpoint.Formats.Reading;

/// <summary>Packs a parser's statements into batches, as keys that each follow their length.</summary>
internal sealed class QuadPacker(Action<IBatch> publish) : IQuadSink
{
    private byte[] buffer = [];
    private int filled;

    public void Add(
        ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph)
    {
        var size = checked((4 * sizeof(int)) + subject.Length + predicate.Length + @object.Length + graph.Length);
        if (size > buffer.Length - filled)
        {
            Flush();
            buffer = ArrayPool<byte>.Shared.Rent(Math.Max(size, IBatch.UsualSize));
        }

        Put(subject);
        Put(predicate);
        Put(@object);
        Put(graph);
    }

    public void Flush()
    {
        if (filled > 0)
        {
            var batch = new PackedQuads(buffer, filled);
            (buffer, filled) = ([], 0);
            publish(batch);
        }
    }

    private void Put(ReadOnlySpan<byte> key)
    {
        BinaryPrimitives.WriteInt32LittleEndian(buffer.AsSpan(filled), key.Length);
        key.CopyTo(buffer.AsSpan(filled + sizeof(int)));
        filled += sizeof(int) + key.Length;
    }

    private sealed class PackedQuads(byte[] packed, int length) : IBatch
    {
        public void Deliver(IQuadSink sink)
        {
            var offset = 0;
            while (offset < length)
            {
                sink.Add(Take(ref offset), Take(ref offset), Take(ref offset), Take(ref offset));
            }

            ArrayPool<byte>.Shared.Return(packed);
        }

        private ReadOnlySpan<byte> Take(scoped ref int offset)
        {
            var key = packed.AsSpan(offset + sizeof(int), BinaryPrimitives.ReadInt32LittleEndian(packed.AsSpan(offset)));
            offset += sizeof(int) + key.Length;
            return key;
        }
    }
}
