using System.Buffers;
using System.Buffers.Binary;
using GraphEndpoint.Formats;
using GraphEndpoint.Storage.Changes;

namespace GraphEndpoint.Storage.Loading;

/// <summary>Holds statements in memory while they are few enough for the log, and as runs for the loader from then on.</summary>
internal sealed class StatementBuffer(LoadContext context, ChangeVolume limit) : IQuadSink, IDisposable
{
    private ArrayBufferWriter<byte> held = new();
    private RunSink? runs;

    public long Count { get; private set; }

    /// <summary>What was added, up to the point of spilling.</summary>
    public ChangeVolume Volume { get; private set; }

    public bool HasSpilled => runs is not null;

    public void Add(
        ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph)
    {
        Count++;
        if (runs is null)
        {
            Volume += new ChangeVolume(1, (long)subject.Length + predicate.Length + @object.Length + graph.Length);
            if (!Volume.Exceeds(limit))
            {
                Hold(subject);
                Hold(predicate);
                Hold(@object);
                Hold(graph);
                return;
            }
        }

        (runs ?? Spill()).Add(subject, predicate, @object, graph);
    }

    /// <summary>Passes on the statements that are in memory.</summary>
    public void CopyTo(IQuadSink sink)
    {
        for (var rest = held.WrittenSpan; !rest.IsEmpty;)
        {
            sink.Add(Take(ref rest), Take(ref rest), Take(ref rest), Take(ref rest));
        }
    }

    /// <summary>Puts all statements on disk.</summary>
    public List<Run> FinishRuns()
    {
        var sink = runs ?? Spill();
        sink.FinishRun();
        return sink.Runs;
    }

    public void Dispose() => runs?.Dispose();

    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> rest)
    {
        var key = rest.Slice(sizeof(int), BinaryPrimitives.ReadInt32LittleEndian(rest));
        rest = rest[(sizeof(int) + key.Length)..];
        return key;
    }

    private void Hold(ReadOnlySpan<byte> key)
    {
        BinaryPrimitives.WriteInt32LittleEndian(held.GetSpan(sizeof(int)), key.Length);
        held.Advance(sizeof(int));
        held.Write(key);
    }

    private RunSink Spill()
    {
        runs = new(context);
        CopyTo(runs);
        held = new();
        return runs;
    }
}
