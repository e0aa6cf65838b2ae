using GraphEndpoint.Formats;

namespace GraphEndpoint.Storage.Loading;

/// <summary>Cuts what one thread reads into runs.</summary>
internal sealed class RunSink(LoadContext context) : IQuadSink, IDisposable
{
    private RunBuilder? builder;

    public List<Run> Runs { get; } = [];

    public void Add(
        ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph)
    {
        builder ??= new(context.Spool, context.Share);
        builder.Add(subject, predicate, @object, graph);
        if (builder.IsFull)
        {
            FinishRun();
        }
    }

    public void FinishRun()
    {
        if (builder is not null)
        {
            Runs.Add(builder.Finish(context.Cancellation));
            Dispose();
        }
    }

    public void Dispose()
    {
        builder?.Dispose();
        builder = null;
    }
}
