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
    private StoredTermSet? stored;
    private IdSorter? postponed;
    private ulong postponedCount;
    private int[]? numbers;

    /// <summary>True if the tuple is known to be new. If not, it is a duplicate or will be among <see cref="Postponed"/>.</summary>
    public bool TryAdd(ReadOnlySpan<TermId> key)
    {
        if (stored is not null && stored.CanHold(key[0]))
        {
            return stored.Add(key[0]);
        }

        if (postponed is not null)
        {
            Postpone(key, postponed);
            return false;
        }

        if (!table.TryAdd(key))
        {
            return false;
        }

        if (table.Count % Batch.MaxRows == 0)
        {
            Grow();
        }

        return true;
    }

    /// <summary>As <see cref="TryAdd"/> for each row. Gives the rows that are known to be new, valid until the next call.</summary>
    public ReadOnlySpan<int> Add(TermId[][] columns, int count)
    {
        var rows = Batch.Reserve(ref numbers, count);
        if (stored is not null)
        {
            return AddSingles(columns[0].AsSpan(0, count), stored, rows);
        }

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

        if (table.Count >= Batch.MaxRows && added > 0)
        {
            Grow();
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

    private ReadOnlySpan<int> AddSingles(ReadOnlySpan<TermId> ids, StoredTermSet terms, int[] rows)
    {
        var added = 0;
        for (var row = 0; row < ids.Length; row++)
        {
            rows[added] = row;
            added += (terms.CanHold(ids[row]) ? terms.Add(ids[row]) : TryAdd(ids.Slice(row, 1))) ? 1 : 0;
        }

        return rows.AsSpan(0, added);
    }

    /// <summary>Once there are many single stored terms, a bit for each ordinal is faster than the table, and grows no more.</summary>
    private void Grow()
    {
        var termCount = run.Data.Snapshot.Dictionary.Count;
        var bitmapBytes = StoredTermSet.SizeInBytes(termCount);
        if (width == 1 && stored is null && table.Count > termCount / StoredTermSet.OrdinalsPerHash
            && table[0][0] is { IsInline: false, Payload: < TermId.LocalFlag } && lease.TryHold(table.SizeInBytes + bitmapBytes))
        {
            stored = new(termCount);
            for (var number = 0; number < table.Count; number++)
            {
                _ = stored.CanHold(table[number][0]) && stored.Add(table[number][0]);
            }
        }
        else if (!lease.TryHold(table.SizeInBytes + (stored is null ? 0 : bitmapBytes)))
        {
            postponed = new IdSorter(width + 1, run);
        }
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
