using System.Collections;
using GraphEndpoint.Formats;

namespace GraphEndpoint;

/// <summary>The solutions of a query, which runs while they are read. They can be read once, on one thread at a time.</summary>
/// <remarks>It holds the data as they were when the query began, until it has been read or is disposed.</remarks>
public sealed class ResultRows : IEnumerable<ResultRow>, IDisposable
{
    private readonly QueryResult result;
    private IEnumerator<ResultRow>? reader;
    private bool isDisposed;

    internal ResultRows(QueryResult result) => this.result = result;

    /// <summary>The names of the columns, without question marks.</summary>
    public IReadOnlyList<string> Variables => result.Variables;

    /// <inheritdoc/>
    /// <exception cref="InvalidOperationException">The rows have been read before.</exception>
    public IEnumerator<ResultRow> GetEnumerator()
    {
        if (reader is not null)
        {
            throw new InvalidOperationException("A result can be read only once; keep its rows with ToList().");
        }

        ObjectDisposedException.ThrowIf(isDisposed, this);
        reader = result.ReadTerms().Select(terms => new ResultRow(Variables, terms)).GetEnumerator();
        return Read(reader);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Ends the query.</summary>
    public void Dispose()
    {
        if (!isDisposed)
        {
            // The query's threads must have stopped before its files are let go.
            isDisposed = true;
            reader?.Dispose();
            result.Dispose();
        }
    }

    private IEnumerator<ResultRow> Read(IEnumerator<ResultRow> rows)
    {
        using (this)
        {
            while (!isDisposed && rows.MoveNext())
            {
                yield return rows.Current;
            }

            ObjectDisposedException.ThrowIf(isDisposed, this);
        }
    }
}
