using GraphEndpoint.Execution.Tables;
using GraphEndpoint.Planning;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Spilling;

/// <summary>
/// Removes duplicates from any number of id tuples. While its table fits in memory it knows at once whether a tuple is new;
/// after that, it puts off those that are not in the table, and sorts them out on disk.
/// </summary>
internal sealed class SeenKeys(int width, QueryRun run) : IDisposable
{
    private readonly QueryMemory.Lease lease = run.Memory.Open("removing duplicates");

    /// <summary>A tuple and its number of arrival.</summary>
    private readonly TermId[] numbered = new TermId[width + 1];
    private KeyTable table = new(width);
    private IdSorter? postponed;
    private ulong postponedCount;
    private int[]? numbers;

    /// <summary>True if the tuple is known to be new. If not, it is a duplicate or will be among <see cref="Postponed"/>.</summary>
    public bool TryAdd(ReadOnlySpan<TermId> key)
    {
        if (postponed is not null)
        {
            Postpone(key, postponed);
            return false;
        }

        if (!table.TryAdd(key))
        {
            return false;
        }

        if (table.Count % Batch.MaxRows == 0 && !lease.TryHold(table.SizeInBytes))
        {
            postponed = new IdSorter(width + 1, run);
        }

        return true;
    }

    /// <summary>As <see cref="TryAdd"/> for each row. Gives the rows that are known to be new, valid until the next call.</summary>
    public ReadOnlySpan<int> Add(TermId[][] columns, int count)
    {
        var rows = Batch.Reserve(ref numbers, count);
        if (postponed is not null)
        {
            for (var row = 0; row < count; row++)
            {
                for (var column = 0; column < width; column++)
                {
                    numbered[column] = columns[column][row];
                }

                Postpone(numbered.AsSpan(0, width), postponed);
            }

            return [];
        }

        var (before, added) = (table.Count, 0);
        table.FindOrAdd(columns, count, rows);
        for (var row = 0; before + added < table.Count; row++)
        {
            var isNew = rows[row] == before + added;
            rows[added] = row;
            added += isNew ? 1 : 0;
        }

        if (table.Count >= Batch.MaxRows && added > 0 && !lease.TryHold(table.SizeInBytes))
        {
            postponed = new IdSorter(width + 1, run);
        }

        return rows.AsSpan(0, added);
    }

    /// <summary>Ends the adding, and gives the other new tuples in the order that they first came.</summary>
    public IEnumerable<TermId[]> Postponed()
    {
        if (postponed is null)
        {
            yield break;
        }

        table = new(width);
        lease.Dispose();
        using var byArrival = new IdSorter(width + 1, run);
        var isFirst = true;
        foreach (var tuple in postponed.Sorted())
        {
            if (isFirst || !tuple.AsSpan(0, width).SequenceEqual(numbered.AsSpan(1)))
            {
                numbered[0] = tuple[width];
                tuple.AsSpan(0, width).CopyTo(numbered.AsSpan(1));
                byArrival.Add(numbered);
                isFirst = false;
            }
        }

        var key = new TermId[width];
        foreach (var tuple in byArrival.Sorted())
        {
            tuple.AsSpan(1).CopyTo(key);
            yield return key;
        }
    }

    public void Dispose()
    {
        lease.Dispose();
        postponed?.Dispose();
    }

    private void Postpone(ReadOnlySpan<TermId> key, IdSorter sorter)
    {
        if (table.Find(key) == KeyTable.Absent)
        {
            key.CopyTo(numbered);
            numbered[width] = new TermId(postponedCount++);
            sorter.Add(numbered);
        }
    }
}
