using GraphEndpoint.Execution.Expressions;
using GraphEndpoint.Functions;
using GraphEndpoint.Planning;

namespace GraphEndpoint.Execution;

/// <summary>What the stages of one running query share.</summary>
internal sealed class QueryRun(DatasetView data, int width, string? baseIri, CancellationToken cancellation)
{
    public DatasetView Data { get; } = data;

    public TermTable Terms => Data.Terms;

    /// <summary>The number of columns in a batch.</summary>
    public int Width { get; } = width;

    public CancellationToken Cancellation { get; } = cancellation;

    public FunctionContext Functions => field ??= new(baseIri);

    public ValueCache Values => field ??= new(Terms);
}
