using System.Runtime.CompilerServices;
using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Kernels;

internal abstract class BinaryKernel(Kernel left, Kernel right) : Kernel
{
    public sealed override void Evaluate(Batch batch, ReadOnlySpan<int> rows, Span<Cell> results)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        left.Evaluate(batch, rows, results);
        using var others = new Rented<Cell>(rows.Length);
        right.Evaluate(batch, rows, others.Span);
        Combine(results, others.Span);
    }

    /// <summary>Replaces each left operand by the result.</summary>
    protected abstract void Combine(Span<Cell> cells, ReadOnlySpan<Cell> others);
}

internal sealed class ArithmeticKernel(Function function, Kernel left, Kernel right) : BinaryKernel(left, right)
{
    protected override void Combine(Span<Cell> cells, ReadOnlySpan<Cell> others)
    {
        var operation = function;
        for (var index = 0; index < cells.Length; index++)
        {
            cells[index] = CellArithmetic.Apply(operation, cells[index], others[index]);
        }
    }
}

internal sealed class ComparisonKernel(Function function, Kernel left, Kernel right, QueryRun run) : BinaryKernel(left, right)
{
    private readonly Ordering accepted = Accepted(function);
    private readonly CellOrder order = new(run);

    public static Ordering Accepted(Function function) => function switch
    {
        Function.Equal => Ordering.Equal,
        Function.NotEqual => Ordering.Less | Ordering.Greater,
        Function.Less => Ordering.Less,
        Function.LessOrEqual => Ordering.Less | Ordering.Equal,
        Function.Greater => Ordering.Greater,
        _ => Ordering.Greater | Ordering.Equal,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Cell Holds(Ordering accepted, int sign) =>
        new(CellKind.Boolean, ((int)accepted >> ((sign > 0 ? 1 : 0) + (sign >= 0 ? 1 : 0))) & 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Cell Holds(Ordering accepted, long left, long right) =>
        new(CellKind.Boolean, ((int)accepted >> ((left > right ? 1 : 0) + (left >= right ? 1 : 0))) & 1);

    protected override void Combine(Span<Cell> cells, ReadOnlySpan<Cell> others)
    {
        for (var index = 0; index < cells.Length; index++)
        {
            var (first, second) = (cells[index], others[index]);
            cells[index] = first.IsNumeric && second.IsNumeric ? CompareNumbers(first, second) : Compare(first, second);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Cell CompareNumbers(Cell first, Cell second)
    {
        var kind = first.Kind > second.Kind ? first.Kind : second.Kind;
        if (kind < CellKind.Float)
        {
            return first.Scale == second.Scale
                ? Holds(accepted, first.Bits, second.Bits)
                : Holds(accepted, CellArithmetic.CompareExact(first, second));
        }

        var (one, other) = (first.ToFloating(kind), second.ToFloating(kind));
        return double.IsNaN(one) || double.IsNaN(other)
            ? Cell.Of(function == Function.NotEqual)
            : Holds(accepted, one > other ? 1 : 0, one < other ? 1 : 0);
    }

    private Cell Compare(Cell first, Cell second)
    {
        if (first.Kind == CellKind.Error || second.Kind == CellKind.Error)
        {
            return Cell.Error;
        }

        if (first.IsUnknown || second.IsUnknown)
        {
            return Cell.Deferred;
        }

        var isEquality = function is Function.Equal or Function.NotEqual;
        var areAlike = first.Kind == second.Kind && first.Id.Tag == second.Id.Tag;
        return first.Kind switch
        {
            _ when !areAlike => isEquality ? Cell.Of(function == Function.NotEqual) : Cell.Error,
            CellKind.Boolean => Holds(accepted, first.Bits, second.Bits),
            CellKind.Moment when first.Id.Tag == TermTag.Date && InlineValues.HasZone(first.Id) != InlineValues.HasZone(second.Id) =>
                Cell.Deferred,
            CellKind.Moment =>
                Holds(accepted, first.Bits >> InlineValues.MomentSpellingBits, second.Bits >> InlineValues.MomentSpellingBits),
            _ when isEquality => Holds(accepted, first.Bits, second.Bits),
            _ => first.Id.Tag == TermTag.String ? Holds(accepted, order.CompareText(first.Id, second.Id)) : Cell.Error,
        };
    }
}

/// <summary>The functions of one number, date or truth value.</summary>
internal sealed class UnaryKernel(Function function, Kernel operand) : Kernel
{
    public override void Evaluate(Batch batch, ReadOnlySpan<int> rows, Span<Cell> results)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        operand.Evaluate(batch, rows, results);
        if (function is >= Function.Year and <= Function.Minutes)
        {
            TakeParts(results);
            return;
        }

        foreach (ref var cell in results)
        {
            cell = function switch
            {
                Function.Not => cell.Truth is { Kind: CellKind.Boolean } truth ? Cell.Of(truth.Bits == 0) : cell.Truth,
                Function.IsNumeric => cell.IsUnknown ? Cell.Deferred : cell.Kind == CellKind.Error ? cell : Cell.Of(cell.IsNumeric),
                _ => CellArithmetic.Apply(function, cell),
            };
        }
    }

    /// <summary>Dates recur and the calendar is slow, so the parts found in a batch are kept by a hash of the id.</summary>
    private void TakeParts(Span<Cell> cells)
    {
        Span<(long Id, long Part)> found = stackalloc (long, long)[256];
        found.Clear();
        foreach (ref var cell in cells)
        {
            var id = cell.Bits;
            ref var entry = ref found[(int)(((ulong)id * 0x9E3779B97F4A7C15) >> 56)];
            if (cell.Kind == CellKind.Moment && entry.Id == id)
            {
                cell = Cell.OfInteger(entry.Part);
            }
            else if ((cell = PartOf(cell)).Kind == CellKind.Integer)
            {
                entry = (id, cell.Bits);
            }
        }
    }

    private Cell PartOf(Cell cell)
    {
        if (cell.Kind != CellKind.Moment)
        {
            return cell.IsUnknown ? Cell.Deferred : Cell.Error;
        }

        var moment = InlineValues.DecodeMoment(cell.Id);
        if (function is Function.Hours or Function.Minutes)
        {
            var part = function == Function.Hours ? moment.SecondOfDay / 3600 : moment.SecondOfDay / 60 % 60;
            return cell.Id.Tag == TermTag.DateTime ? Cell.OfInteger(part) : Cell.Error;
        }

        var (year, month, day) = moment.Date;
        return Cell.OfInteger(function == Function.Year ? year : function == Function.Month ? month : day);
    }
}

/// <summary>Casts numbers to numbers, and defers all else.</summary>
internal sealed class CastKernel(CellKind kind, Kernel operand) : Kernel
{
    public override void Evaluate(Batch batch, ReadOnlySpan<int> rows, Span<Cell> results)
    {
        operand.Evaluate(batch, rows, results);
        foreach (ref var cell in results)
        {
            cell = CellArithmetic.Cast(cell, kind);
        }
    }
}
