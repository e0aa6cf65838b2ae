using GraphEndpoint.Execution.Kernels;
using GraphEndpoint.Execution.Tables;
using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Sorting;

/// <summary>One sort key's value for each row, as an id. Only the odd ones among them are decoded, each once.</summary>
/// <param name="key">What to sort by.</param>
/// <param name="expression">Its compiled expression.</param>
/// <param name="shared">The ids, if they are a column that the buffer holds anyway.</param>
/// <param name="run">The query.</param>
internal sealed class SortColumn(SortKey key, BatchExpression expression, IdColumn? shared, QueryRun run)
{
    private readonly IdColumn ids = shared ?? new();
    private readonly OrderedIds ordered = new(run);
    private OddValues? odd;
    private Threshold? threshold;
    private ulong computedCount;

    public long SizeInBytes => (odd?.SizeInBytes ?? 0) + (shared is null ? (long)sizeof(ulong) * ids.Count : 0);

    public Value this[int row] => ordered.Contains(ids[row]) ? run.Values.ValueOf(ids[row]) : odd![odd.NumberOf(ids[row])];

    /// <summary>Adds those of the rows that pass the threshold, and returns them. They may be written to the room given.</summary>
    public ReadOnlySpan<int> Add(Batch batch, ReadOnlySpan<int> rows, Span<int> room)
    {
        if (key.Expression is not Variable variable)
        {
            return AddComputed(batch, rows, room);
        }

        var column = batch[variable];
        rows = threshold is null ? rows : room[..threshold.Select(column, rows, room)];
        foreach (var row in rows)
        {
            if (!ordered.Contains(column[row]))
            {
                Note(column[row]);
            }
        }

        if (shared is null)
        {
            ids.Add(column, rows);
        }

        return rows;
    }

    /// <summary>From now on, leaves out the rows that come after this one by this key, and if asked, those that tie with it.</summary>
    public void SetThreshold(int row, bool rejectsTies) => threshold = new(this[row], ids[row], ordered, key.Descending, rejectsTies, run);

    /// <summary>Keeps only the given rows, to which shared ids must have been cut down already.</summary>
    public void Keep(ReadOnlySpan<ulong> rows)
    {
        if (shared is null)
        {
            ids.Keep(rows);
        }

        (var before, odd) = (odd, null);
        for (var row = 0; before is not null && row < ids.Count; row++)
        {
            if (!ordered.Contains(ids[row]) && (odd ??= new()).NumberOf(ids[row]) == KeyTable.Absent)
            {
                odd.Add(ids[row], before[before.NumberOf(ids[row])]);
            }
        }
    }

    public void AddKeysTo(List<RowKeys> all)
    {
        var keys = new ColumnKeys(ids, ordered, odd, key.Descending, run);
        all.Add(keys);
        if (keys.Ranks is { } ranks)
        {
            all.Add(ranks);
        }
    }

    private void Note(TermId id)
    {
        if ((odd is null || odd.NumberOf(id) == KeyTable.Absent) && !ordered.TryClaim(id))
        {
            (odd ??= new()).Add(id, id.IsInline ? Value.FromInline(id) : Value.Of(run.Terms.Decode(id).ToTerm()));
        }
    }

    private ReadOnlySpan<int> AddComputed(Batch batch, ReadOnlySpan<int> rows, Span<int> room)
    {
        using var cells = new Rented<Cell>(rows.Length);
        using var kept = new Rented<TermId>(rows.Length);
        expression.EvaluateByValue(batch, rows, cells.Span);
        var (count, text) = (0, threshold is not null && expression.IsText ? expression.Text : null);
        for (var index = 0; index < rows.Length; index++)
        {
            var cell = cells.Span[index];
            var passes = threshold is null ? true
                : text is not null && threshold.Rejects(text.Read(batch, rows[index])) ? false
                : threshold.Passes(cell);
            if (passes != false && IdOf(cell, batch, rows[index], isJudged: passes == true) is { } id)
            {
                (kept.Span[count], room[count]) = (id, rows[index]);
                count++;
            }
        }

        ids.Add(kept.Array, Kernel.AllRows(batch)[..count]);
        return room[..count];
    }

    /// <summary>Null if the value turns out not to pass the threshold.</summary>
    private TermId? IdOf(Cell cell, Batch batch, int row, bool isJudged)
    {
        if (!isJudged || !cell.TryGetId(out var id))
        {
            var value = expression.ValueOf(cell, batch, row);
            if (!isJudged && !threshold!.Passes(value))
            {
                return null;
            }

            if (!cell.TryGetId(out id) && !value.TryInline(out id) && !value.IsError)
            {
                return (odd ??= new()).Add(value, computedCount++);
            }
        }

        if (!ordered.Contains(id))
        {
            Note(id);
        }

        return id;
    }
}
