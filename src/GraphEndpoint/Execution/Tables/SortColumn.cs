using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using GraphEndpoint.Execution.Expressions;
using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Tables;

/// <summary>The values of one sort key. As long as their ids are in the order of the values, nothing is decoded.</summary>
internal sealed class SortColumn(SortKey key, Evaluator evaluator, QueryRun run)
{
    private List<TermId> ids = [];
    private List<Value>? values = key.Expression is Variable ? null : [];
    private TermTag tag;
    private long valueBytes;

    /// <summary>With room for the lists to double.</summary>
    public long SizeInBytes => valueBytes + (2L * sizeof(ulong) * ids.Count);

    public Value this[int row] => values is null ? run.Values.ValueOf(ids[row]) : values[row];

    public void Add(Batch batch)
    {
        if (values is null)
        {
            var column = batch[(Variable)key.Expression].AsSpan(0, batch.Count);
            if (AreInValueOrder(column))
            {
                ids.AddRange(column);
                return;
            }

            SetValues(ids.ConvertAll(run.Values.ValueOf));
            ids = [];
        }

        for (var row = 0; row < batch.Count; row++)
        {
            values.Add(evaluator.Evaluate(batch, row));
            valueBytes += values[^1].SizeInBytes;
        }
    }

    public void Keep(int[] rows)
    {
        if (values is { } all)
        {
            SetValues([.. rows.Select(row => all[row])]);
        }
        else
        {
            ids = [.. rows.Select(row => ids[row])];
        }
    }

    public int Compare(int left, int right)
    {
        if (key.Descending)
        {
            (left, right) = (right, left);
        }

        if (values is null)
        {
            return ids[left].CompareTo(ids[right]);
        }

        var span = CollectionsMarshal.AsSpan(values);
        return ValueOrder.CompareKeys(span[left], span[right]);
    }

    [MemberNotNull(nameof(values))]
    private void SetValues(List<Value> all) => (values, valueBytes) = (all, all.Sum(value => value.SizeInBytes));

    /// <summary>True of ids of one tag among which no two terms have the same value. Unbound comes first either way.</summary>
    private bool AreInValueOrder(ReadOnlySpan<TermId> column)
    {
        var sortedCount = (ulong)run.Data.Snapshot.Dictionary.SortedCount;
        foreach (var id in column)
        {
            tag = tag == TermTag.Unbound ? id.Tag : tag;
            if (id.IsBound && (id.Tag != tag || (!id.IsInline && id.Payload >= sortedCount)))
            {
                return false;
            }
        }

        return tag is TermTag.Unbound or TermTag.Integer or TermTag.Boolean or TermTag.Iri or TermTag.String;
    }
}
