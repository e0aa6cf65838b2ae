namespace GraphEndpoint.Execution.Tables;

/// <summary>Orders row numbers by their sort keys. Ties keep their order of arrival.</summary>
internal sealed class RowSorter(SortColumn[] columns, CancellationToken cancellation) : IComparer<int>
{
    /// <summary>The first <paramref name="limit"/> of <paramref name="count"/> rows, in order.</summary>
    public int[] First(int count, int limit)
    {
        var rows = limit < count ? SelectBest(count, limit) : [.. Enumerable.Range(0, count)];
        try
        {
            rows.AsSpan().Sort(this);
        }
        catch (InvalidOperationException) when (cancellation.IsCancellationRequested)
        {
            // Sorting wraps whatever its comparer throws.
            throw new OperationCanceledException(cancellation);
        }

        return rows;
    }

    public int Compare(int left, int right)
    {
        cancellation.ThrowIfCancellationRequested();
        foreach (var column in columns)
        {
            if (column.Compare(left, right) is var order and not 0)
            {
                return order;
            }
        }

        return left - right;
    }

    private int[] SelectBest(int count, int limit)
    {
        var worstFirst = new PriorityQueue<int, int>(limit, Comparer<int>.Create((left, right) => Compare(right, left)));
        for (var row = 0; row < count; row++)
        {
            if (row < limit)
            {
                worstFirst.Enqueue(row, row);
            }
            else
            {
                worstFirst.EnqueueDequeue(row, row);
            }
        }

        return [.. worstFirst.UnorderedItems.Select(item => item.Element)];
    }
}
