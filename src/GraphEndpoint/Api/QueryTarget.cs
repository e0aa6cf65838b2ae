using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Writing;
using GraphEndpoint.Terms;

namespace GraphEndpoint;

/// <summary>What queries can be put to: a <see cref="GraphDatabase"/>, or a <see cref="GraphTransaction"/> on one.</summary>
/// <remarks>
/// Text that is not well-formed throws a <see cref="SyntaxException"/>, and any other fault of a request or of the data a
/// <see cref="GraphEndpointException"/>. Cancelling throws an <see cref="OperationCanceledException"/>, also while a result is read.
/// </remarks>
public abstract class QueryTarget
{
    private protected QueryTarget()
    {
    }

    /// <summary>Starts a SELECT query.</summary>
    public ResultRows Select(
        string query, QueryParameters? parameters = null, QuerySettings? settings = null, CancellationToken cancellation = default) =>
        new(Start(ResultKind.Solutions, query, QuerySettings.ToOptions(parameters, settings), cancellation));

    /// <summary>Answers an ASK query.</summary>
    public bool Ask(
        string query, QueryParameters? parameters = null, QuerySettings? settings = null, CancellationToken cancellation = default)
    {
        using var result = Start(ResultKind.Boolean, query, QuerySettings.ToOptions(parameters, settings), cancellation);
        return result.Rows.Any();
    }

    /// <summary>The triples of a CONSTRUCT or DESCRIBE query, which is parsed and run each time they are enumerated.</summary>
    public IEnumerable<Quad> Construct(
        string query, QueryParameters? parameters = null, QuerySettings? settings = null, CancellationToken cancellation = default)
    {
        var options = QuerySettings.ToOptions(parameters, settings);
        return Read();

        IEnumerable<Quad> Read()
        {
            using var result = Start(ResultKind.Graph, query, options, cancellation);
            foreach (var triple in result.ReadTerms())
            {
                yield return new(triple[0]!, triple[1]!, triple[2]!);
            }
        }
    }

    /// <summary>Writes the result of any query in a format such as <c>json</c>, <c>csv</c> or <c>ttl</c>. It makes no objects.</summary>
    public void WriteResult(
        string query,
        Stream output,
        string format,
        QueryParameters? parameters = null,
        QuerySettings? settings = null,
        CancellationToken cancellation = default)
    {
        using var result = Start(kind: null, query, QuerySettings.ToOptions(parameters, settings), cancellation);
        Write(result, output, format);
    }

    private protected static void Write(QueryResult result, Stream output, string format)
    {
        ArgumentNullException.ThrowIfNull(output);
        var fitting = ResultFormats.For(result.Kind).ToList();
        var chosen = fitting.Find(info => info.Format == ResultFormats.FromName(format)) ?? throw new ArgumentException(
            $"This result cannot be written as '{format}', but as {string.Join(", ", fitting.Select(info => info.Names[0]))}.",
            nameof(format));
        ResultWriter.Write(result, chosen.Format, output);
    }

    private protected abstract QueryResult Run(string text, QueryOptions options, CancellationToken cancellation);

    private QueryResult Start(ResultKind? kind, string query, QueryOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(query);
        var result = Run(query, options, cancellation);
        if (kind is null || result.Kind == kind)
        {
            return result;
        }

        result.Dispose();
        var method = result.Kind switch
        {
            ResultKind.Solutions => nameof(Select),
            ResultKind.Boolean => nameof(Ask),
            _ => nameof(Construct),
        };
        throw new ArgumentException($"A query of this form is answered by {method}.", nameof(query));
    }
}
