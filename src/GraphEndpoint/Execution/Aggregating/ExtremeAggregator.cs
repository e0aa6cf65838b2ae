using GraphEndpoint.Execution.Kernels;
using GraphEndpoint.Functions;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Aggregating;

/// <summary>MIN and MAX, which make values only of what <see cref="CellOrder"/> cannot tell apart.</summary>
internal sealed class ExtremeAggregator(BatchExpression argument, bool isMinimum, QueryRun run) : Aggregator
{
    private readonly CellOrder order = new(run);
    private readonly NumberReader reader = new(run);

    /// <summary>The best so far, and the same with a number in place of the term that spells it.</summary>
    private (Cell Best, Cell Number, bool HasAny)[] states = [];
    private Value[] deferred = [];

    public override void Reserve(int groups) => Reserve(ref states, groups, default);

    public override void Add(Batch batch, ReadOnlySpan<int> rows, ReadOnlySpan<int> groups)
    {
        using var cells = new Rented<Cell>(rows.Length);
        using var numbers = new Rented<Cell>(rows.Length);
        argument.Evaluate(batch, rows, cells.Span);
        cells.Span.CopyTo(numbers.Span);
        reader.Read(numbers.Span);
        for (var index = 0; index < rows.Length; index++)
        {
            ref var state = ref states[groups[index]];
            var number = numbers.Span[index];
            var isWorse = isMinimum ? number.Bits > state.Number.Bits : number.Bits < state.Number.Bits;
            var isSame = cells.Span[index].Bits == state.Best.Bits && cells.Span[index].Kind == state.Best.Kind;
            if (number.Kind != CellKind.Integer || state.Number.Kind != CellKind.Integer || !(isWorse | isSame))
            {
                Offer(groups[index], cells.Span[index], number, batch, rows[index]);
            }
        }
    }

    public override TermId ResultOf(int group, TermMaker maker) =>
        states[group].Best.Kind == CellKind.Deferred ? maker.IdOf(deferred[group]) : maker.IdOf(states[group].Best);

    private void Offer(int group, Cell cell, Cell number, Batch batch, int row)
    {
        ref var state = ref states[group];
        if (cell.Kind == CellKind.Deferred || state.HasAny)
        {
            var quick = cell.Kind == CellKind.Deferred ? null : order.Compare(number, state.Number);
            if (quick is null or 0 && (cell != state.Best || cell.Kind == CellKind.Deferred))
            {
                OfferValue(group, cell, number, batch, row);
                return;
            }

            if (!IsBetter(quick ?? 0))
            {
                return;
            }
        }

        state = (cell, number, true);
    }

    private void OfferValue(int group, Cell cell, Cell number, Batch batch, int row)
    {
        ref var state = ref states[group];
        var value = argument.ValueOf(cell, batch, row);
        var best = state.Best.Kind == CellKind.Deferred ? deferred[group] : argument.ValueOf(state.Best, batch, row);
        if (state.HasAny && !IsBetter(ValueOrder.Compare(value, best)))
        {
            return;
        }

        state = (cell, number, true);
        if (cell.Kind == CellKind.Deferred)
        {
            Reserve(ref deferred, group + 1, Value.Error);
            deferred[group] = value;
        }
    }

    private bool IsBetter(int sign) => isMinimum ? sign < 0 : sign > 0;
}
