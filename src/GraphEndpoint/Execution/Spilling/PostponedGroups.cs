using GraphEndpoint.Execution.Tables;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Spilling;

/// <summary>The rows of the groups that found no room in memory, sorted on disk so that they can be grouped a part at a time.</summary>
internal sealed class PostponedGroups : IDisposable
{
    private readonly QueryRun run;
    private readonly int keyCount;

    /// <summary>The keys, a number that keeps each group's rows in order, and the other columns.</summary>
    private readonly TermId[] tuple;
    private readonly Seq<Variable> columns;
    private readonly KeyReader reader;
    private readonly IdSorter sorter;
    private ulong count;

    public PostponedGroups(Seq<Variable> keys, VariableSet needed, QueryRun run)
    {
        this.run = run;
        keyCount = keys.Count;
        columns = [.. keys, .. needed - VariableSet.Of(keys)];
        reader = new(columns);
        tuple = new TermId[columns.Count + 1];
        sorter = new(tuple.Length, run);
    }

    /// <summary>Keeps the rows that have no group.</summary>
    public void Add(Batch batch, ReadOnlySpan<int> groupOfRow)
    {
        reader.Attach(batch);
        for (var row = 0; row < groupOfRow.Length; row++)
        {
            if (groupOfRow[row] == KeyTable.Absent)
            {
                var ids = reader[row];
                ids[..keyCount].CopyTo(tuple);
                tuple[keyCount] = new TermId(count++);
                ids[keyCount..].CopyTo(tuple.AsSpan(keyCount + 1));
                sorter.Add(tuple);
            }
        }
    }

    /// <summary>The rows in parts of so many whole groups. Each part must be read to its end before the next.</summary>
    public IEnumerable<IEnumerable<Batch>> Parts(int groupsInPart)
    {
        using var rows = sorter.Sorted().GetEnumerator();
        var hasRow = rows.MoveNext();
        while (hasRow)
        {
            yield return NextPart().ToBatches(columns, run.Width);
        }

        IEnumerable<TermId[]> NextPart()
        {
            for (var groups = 0; hasRow; hasRow = rows.MoveNext())
            {
                var isNewGroup = groups == 0 || !rows.Current.AsSpan(0, keyCount).SequenceEqual(tuple.AsSpan(0, keyCount));
                if (isNewGroup && ++groups > groupsInPart)
                {
                    yield break;
                }

                rows.Current.AsSpan(0, keyCount).CopyTo(tuple);
                rows.Current.AsSpan(keyCount + 1).CopyTo(tuple.AsSpan(keyCount));
                yield return tuple;
            }
        }
    }

    public void Dispose() => sorter.Dispose();
}
