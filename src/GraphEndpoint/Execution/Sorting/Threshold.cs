using System.Text;
using GraphEndpoint.Execution.Kernels;
using GraphEndpoint.Functions;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Sorting;

/// <summary>Under a limit, the first key of the last row that is wanted so far. Most later rows fail it by one comparison.</summary>
internal sealed class Threshold
{
    private readonly Value value;
    private readonly Cell cell;
    private readonly IdSpan failing;

    /// <summary>The ids that pass unless they are among the failing ones.</summary>
    private readonly IdSpan ordered;
    private readonly bool isDescending;
    private readonly bool rejectsTies;
    private readonly CellOrder order;
    private readonly QueryRun run;
    private byte[]? text;

    public Threshold(in Value value, TermId id, OrderedIds ids, bool isDescending, bool rejectsTies, QueryRun run)
    {
        (this.value, this.isDescending, this.rejectsTies, this.run) = (value, isDescending, rejectsTies, run);
        order = new(run);
        cell = value.IsNumeric ? Cell.OfNumber(value) : id.Tag == OddValues.Computed ? Cell.Deferred : Cell.Of(id);
        if (ids.Contains(id))
        {
            ordered = ids.RangeOf(id.Tag);
            var bits = InlineValues.SpellingBitsOf(id.Tag);
            var ties = new IdSpan(id.Bits >> bits << bits, 1UL << bits);
            failing = isDescending
                ? IdSpan.Between(ordered.First, rejectsTies ? ties.End : ties.First)
                : IdSpan.Between(rejectsTies ? ties.First : ties.End, ordered.End);
        }
    }

    /// <summary>Null if it takes the value to tell.</summary>
    public bool? Passes(Cell other) => order.Compare(other, cell) is { } sign ? Passes(sign) : null;

    public bool Passes(in Value other) => Passes(ValueOrder.CompareKeys(other, value));

    /// <summary>Whether it is text that certainly does not pass.</summary>
    public bool Rejects(TermText other) => other.IsText && value.IsText
        && other.Text.SequenceCompareTo(text ??= Encoding.UTF8.GetBytes(value.Text)) is not 0 and var sign && !Passes(sign);

    /// <summary>Keeps the rows that pass, and returns how many they are.</summary>
    public int Select(TermId[] column, ReadOnlySpan<int> rows, Span<int> kept)
    {
        var (count, range) = (0, failing);
        foreach (var row in rows)
        {
            if (!range.Contains(column[row]) && (ordered.Contains(column[row]) || Passes(column[row])))
            {
                kept[count++] = row;
            }
        }

        return count;
    }

    private bool Passes(TermId id)
    {
        var other = Cell.Of(id);
        other = other.IsUnknown ? NumberReader.Read(id, run) : other;
        return Passes(other) ?? Passes(run.Values.ValueOf(id));
    }

    private bool Passes(int sign) => sign == 0 ? !rejectsTies : sign < 0 != isDescending;
}
