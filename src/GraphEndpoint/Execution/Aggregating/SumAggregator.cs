using GraphEndpoint.Execution.Kernels;
using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Aggregating;

/// <summary>SUM and AVG. A total is a cell for as long as it fits one.</summary>
internal sealed class SumAggregator(BatchExpression argument, bool isAverage) : Aggregator
{
    private State[] states = [];

    /// <summary>The totals that are deferred.</summary>
    private Value[] wideTotals = [];

    public override void Reserve(int groups) => Reserve(ref states, groups, new() { Total = Cell.OfInteger(0) });

    public override void Add(Batch batch, ReadOnlySpan<int> rows, ReadOnlySpan<int> groups)
    {
        var done = argument.Expression is Variable variable ? AddIntegers(batch[variable], rows, groups) : 0;
        if (done < rows.Length)
        {
            AddCells(batch, rows[done..], groups[done..]);
        }
    }

    public override TermId ResultOf(int group, TermMaker maker)
    {
        var (total, count) = (states[group].Total, states[group].Count);
        var divides = isAverage && count > 0;
        var result = divides ? CellArithmetic.Apply(Function.Divide, total, Cell.OfInteger(count)) : total;
        if (result.Kind != CellKind.Deferred)
        {
            return maker.IdOf(result);
        }

        return maker.IdOf(divides ? Arithmetic.Divide(TotalOf(group), Value.Of(count)) : TotalOf(group));
    }

    private Value TotalOf(int group) => states[group].Total.Kind == CellKind.Deferred ? wideTotals[group] : states[group].Total.ToValue();

    /// <summary>Adds inline integers to integer totals up to the first row that is anything else, and returns how many it added.</summary>
    private int AddIntegers(TermId[] column, ReadOnlySpan<int> rows, ReadOnlySpan<int> groups)
    {
        var all = states;
        for (var index = 0; index < rows.Length; index++)
        {
            ref var state = ref all[groups[index]];
            var id = column[rows[index]];
            var sum = state.Total.Bits + InlineValues.DecodeInteger(id);
            if (id.Tag != TermTag.Integer || state.Total.Kind != CellKind.Integer || sum is <= -Cell.Limit or >= Cell.Limit)
            {
                return index;
            }

            state.Total = Cell.OfInteger(sum);
            state.Count++;
        }

        return rows.Length;
    }

    private void AddCells(Batch batch, ReadOnlySpan<int> rows, ReadOnlySpan<int> groups)
    {
        using var cells = new Rented<Cell>(rows.Length);
        argument.EvaluateByValue(batch, rows, cells.Span);
        for (var index = 0; index < rows.Length; index++)
        {
            ref var state = ref states[groups[index]];
            var cell = cells.Span[index];
            var sum = cell.Kind >= CellKind.Float && cell.Kind == state.Total.Kind
                ? Cell.OfFloating(cell.Kind, state.Total.Floating + cell.Floating)
                : CellArithmetic.Apply(Function.Add, state.Total, cell);
            state.Total = sum.Kind == CellKind.Deferred ? AddPlainly(groups[index], cell, batch, rows[index]) : sum;
            state.Count++;
        }
    }

    private Cell AddPlainly(int group, Cell cell, Batch batch, int row)
    {
        var sum = Arithmetic.Add(TotalOf(group), argument.ValueOf(cell, batch, row));
        var total = sum.IsError ? Cell.Error : Cell.OfNumber(sum);
        if (total.Kind == CellKind.Deferred)
        {
            Reserve(ref wideTotals, group + 1, Value.Error);
            wideTotals[group] = sum;
        }

        return total;
    }

    private struct State
    {
        public Cell Total;
        public long Count;
    }
}
