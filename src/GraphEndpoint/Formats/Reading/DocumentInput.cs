using System.Text;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading;

/// <summary>An open document: decompressed, without a byte order mark, and recoded if it was UTF-16.</summary>
internal sealed class DocumentInput : IDisposable
{
    private readonly Stack<Stream> layers = new();

    private DocumentInput(Stream raw, Action<long>? bytesRead, CancellationToken cancellation)
    {
        layers.Push(raw);
        Text = new(raw, count =>
        {
            cancellation.ThrowIfCancellationRequested();
            bytesRead?.Invoke(count);
        });
    }

    public LookaheadStream Text { get; private set; }

    /// <summary>Whether a byte order mark has settled that <see cref="Text"/> is UTF-8, whatever the document declares.</summary>
    public bool HadByteOrderMark { get; private set; }

    public static DocumentInput Open(RdfSource source, Action<long>? bytesRead, CancellationToken cancellation)
    {
        var input = new DocumentInput(OpenRaw(source), bytesRead, cancellation);
        try
        {
            if (DecompressedStream.TryOpen(input.Text, source.Name) is { } decompressed)
            {
                input.AddLayer(decompressed, cancellation);
            }

            if (source.OnContentRead is { } onContentRead)
            {
                input.Text = new(input.Text, onContentRead);
            }

            input.TakeByteOrderMark(cancellation);
            return input;
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    /// <summary>Lets any amount of <see cref="Text"/> be read, which is held in memory to be read again.</summary>
    public void Preview(Action read)
    {
        var rewindable = new RewindableStream(Text);
        layers.Push(rewindable);
        Text = new(rewindable);
        read();
        rewindable.Rewind();
        Text = new(rewindable);
    }

    public void Dispose()
    {
        while (layers.TryPop(out var layer))
        {
            layer.Dispose();
        }
    }

    private static Stream OpenRaw(RdfSource source)
    {
        try
        {
            return source.Open();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new GraphEndpointException($"{source.Name}: cannot be opened: {exception.Message}", exception);
        }
    }

    private void AddLayer(Stream layer, CancellationToken cancellation)
    {
        layers.Push(layer);
        Text = new(layer, _ => cancellation.ThrowIfCancellationRequested());
    }

    private void TakeByteOrderMark(CancellationToken cancellation)
    {
        var encoding = Text.Peek(3) switch
        {
            [0xEF, 0xBB, 0xBF] => Encoding.UTF8,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

        HadByteOrderMark = encoding is not null;
        Text.Skip(encoding?.Preamble.Length ?? 0);
        if (encoding is UnicodeEncoding)
        {
            AddLayer(new Utf16Stream(Text, isBigEndian: encoding == Encoding.BigEndianUnicode), cancellation);
        }
    }
}
