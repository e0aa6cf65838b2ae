using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

/// <summary>
/// Scans and cuts a relation, for one thread. It remembers where it was, so keys that repeat or ascend are found fastest.
/// Any id may be passed; one that is not stored matches nothing.
/// </summary>
internal abstract class RelationCursor
{
    /// <summary>While this is bound, scans, cuts and checks see only that graph, and only if it is in the scope.</summary>
    public TermId OnlyGraph
    {
        get;
        set
        {
            if (field != value)
            {
                field = value;
                ChooseAccess();
            }
        }
    }

    /// <summary>
    /// The stored table, if the scope sees its rows exactly as they are, but for the keys that <see cref="MarkChanged"/> tells.
    /// </summary>
    public abstract Table? PlainTable { get; }

    /// <summary>Right after a scan or a cut has been started: no less than the number of its rows.</summary>
    public abstract long MostRows { get; }

    /// <summary>Starts on all rows, by key and value.</summary>
    public void Scan() => Scan(IdRange.All);

    /// <summary>Starts on the rows with a key in a range that is not empty, by key and value.</summary>
    public abstract void Scan(IdRange keys);

    /// <summary>Starts on the rows with a key, by value.</summary>
    public abstract void Cut(TermId key);

    /// <summary>Starts on the rows of one pair, by graph.</summary>
    public abstract void Cut(TermId key, TermId value);

    /// <summary>Whether a pair is in the scope. This does not disturb the rows that are being read.</summary>
    public abstract bool Contains(TermId key, TermId value);

    /// <summary>
    /// Returns the next rows of the last scan or cut: as many as fit in the values, and fewer only at the end.
    /// Keys and graphs that are not wanted may be empty. In a merged scope, the graph is the least that holds the pair.
    /// </summary>
    public abstract int Read(Span<TermId> keys, Span<TermId> values, Span<TermId> graphs);

    /// <summary>Instead of reading a scan or a cut that has just been started: the number of its rows.</summary>
    public virtual long CountRows()
    {
        Span<TermId> values = stackalloc TermId[Table.BlockRows];
        var count = 0L;
        while (Read([], values, []) is > 0 and var read)
        {
            count += read;
        }

        return count;
    }

    /// <summary>Puts a mark in the place of the stored rows of each key that may have unmerged changes.</summary>
    public virtual void MarkChanged(ReadOnlySpan<TermId> keys, Span<RowRange> rows, RowRange mark)
    {
    }

    /// <summary>Decides how to serve the scope and <see cref="OnlyGraph"/> from now on.</summary>
    protected abstract void ChooseAccess();
}
