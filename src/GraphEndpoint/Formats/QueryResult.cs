using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats;

internal enum ResultKind
{
    /// <summary>One column for each variable.</summary>
    Solutions,

    /// <summary>No columns; true if there is a row.</summary>
    Boolean,

    /// <summary>Subject, predicate and object.</summary>
    Graph,

    /// <summary>Subject, predicate, object and graph, which is unbound for the default graph.</summary>
    Dataset,
}

/// <summary>An answer that is computed while it is read. Disposing it releases the data it reads.</summary>
internal sealed class QueryResult(
    ResultKind kind, IReadOnlyList<string> variables, IEnumerable<IdRows> rows, ITermDecoder terms, IDisposable? owner = null)
    : IDisposable
{
    public ResultKind Kind { get; } = kind;

    /// <summary>The names of the columns of <see cref="ResultKind.Solutions"/>, without the question mark.</summary>
    public IReadOnlyList<string> Variables { get; } = variables;

    /// <summary>Non-empty batches, to be read once. Reading runs the query, so it may throw.</summary>
    public IEnumerable<IdRows> Rows { get; } = rows;

    public ITermDecoder Terms { get; } = terms;

    /// <summary>Namespaces by prefix, for the syntaxes that abbreviate.</summary>
    public IReadOnlyDictionary<string, string> Prefixes { get; init; } = new Dictionary<string, string>();

    /// <summary>Reads the rows as objects, with null for unbound. Not for large results.</summary>
    public IEnumerable<Term?[]> ReadTerms()
    {
        foreach (var batch in Rows)
        {
            for (var row = 0; row < batch.Count; row++)
            {
                yield return Array.ConvertAll(batch.Columns, column => column[row].IsBound ? Terms.Decode(column[row]).ToTerm() : null);
            }
        }
    }

    public void Dispose() => owner?.Dispose();
}
