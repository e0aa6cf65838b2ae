using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Kernels;

/// <summary>Computes one row after another; if they depend on one variable only, once for each of its ids.</summary>
internal sealed class RowKernel(Func<Batch, int, Cell> compute, VariableSet variables, QueryRun run, bool mayRemember = true) : Kernel
{
    /// <summary>The terms of so many rows are asked for together, so that their cache misses overlap.</summary>
    private const int RowsAhead = 32;

    private readonly IdMemo? memo = mayRemember && variables.Count == 1 ? new(run) : null;

    public override void Evaluate(Batch batch, ReadOnlySpan<int> rows, Span<Cell> results)
    {
        if (memo is null || !memo.IsWorthAsking(rows.Length))
        {
            Compute(batch, rows, results);
            return;
        }

        using var ids = new Rented<TermId>(rows.Length);
        using var numbers = new Rented<int>(rows.Length);
        Gather(batch[variables[0]], rows, ids.Span);
        var firstNew = memo.Number(ids.Array, numbers.Span);
        var known = memo.Results;
        if (memo.Count > firstNew)
        {
            using var newRows = new Rented<int>(memo.Count - firstNew);
            for (int index = 0, count = 0; count < newRows.Span.Length; index++)
            {
                newRows.Span[count] = rows[index];
                count += numbers.Span[index] == firstNew + count ? 1 : 0;
            }

            Compute(batch, newRows.Span, known.AsSpan(firstNew));
        }

        for (var index = 0; index < rows.Length; index++)
        {
            results[index] = known[numbers.Span[index]];
        }
    }

    private void Compute(Batch batch, ReadOnlySpan<int> rows, Span<Cell> results)
    {
        Span<TermId> ids = stackalloc TermId[RowsAhead];
        for (var start = 0; start < rows.Length; start += RowsAhead)
        {
            var part = rows.Slice(start, Math.Min(RowsAhead, rows.Length - start));
            for (var variable = 0; variable < variables.Count; variable++)
            {
                Gather(batch[variables[variable]], part, ids);
                run.Terms.Prefetch(ids[..part.Length]);
            }

            for (var index = 0; index < part.Length; index++)
            {
                results[start + index] = compute(batch, part[index]);
            }
        }
    }
}

/// <summary>LANG or DATATYPE of a variable. The sorted literals that share one are a range of ids, so only the first is decoded.</summary>
internal sealed class QualifierKernel(Variable variable, Kernel general, QueryRun run) : Kernel
{
    private const int MostRanges = 16;

    private readonly List<(IdSpan Ids, Cell Result)> known = [];

    public override void Evaluate(Batch batch, ReadOnlySpan<int> rows, Span<Cell> results)
    {
        var column = batch[variable];
        for (var index = 0; index < rows.Length; index++)
        {
            var id = column[rows[index]];
            var found = 0;
            while (found < known.Count && !known[found].Ids.Contains(id))
            {
                found++;
            }

            results[index] = found < known.Count ? known[found].Result : Cell.Deferred;
            if (found == known.Count && found < MostRanges && new RangeTests(run).WithQualifierOf(id) is { } range)
            {
                general.Evaluate(batch, rows.Slice(index, 1), results.Slice(index, 1));
                known.Add((range, results[index]));
            }
        }
    }
}
