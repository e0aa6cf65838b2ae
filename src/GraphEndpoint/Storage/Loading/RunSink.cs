using GraphEndpoint.Formats;

namespace GraphEndpoint.Storage.Loading;

/// <summary>Cuts what one thread reads into runs.</summary>
internal sealed class RunSink(LoadContext context, SpoolFile file) : IQuadSink, IDisposable
{
    private RunBuilder? _builder;

    public List<Run> Runs { get; } = [];

    public void Add(
        ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph)
    {
        _builder ??= new(file, context.Share);
        _builder.Add(subject, predicate, @object, graph);
        if (_builder.IsFull)
        {
            FinishRun();
        }
    }

    public void FinishRun()
    {
        if (_builder is not null)
        {
            Runs.Add(_builder.Finish(context.Cancellation));
            Dispose();
        }
    }

    public void Dispose()
    {
        _builder?.Dispose();
        _builder = null;
    }
}
