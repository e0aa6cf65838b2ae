using GraphEndpoint.Functions;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Kernels;

/// <summary>The order of <see cref="ValueOrder.CompareKeys"/>, where it can be told without making values.</summary>
internal sealed class CellOrder(QueryRun run)
{
    private readonly ulong sortedCount = (ulong)run.Data.Snapshot.Dictionary.SortedCount;
    private TermReader? first;
    private TermReader? second;

    /// <summary>Null if it takes the values to tell.</summary>
    public int? Compare(Cell left, Cell right)
    {
        if (left.IsExact && right.IsExact)
        {
            return CellArithmetic.CompareExact(left, right);
        }

        if (left.IsNumeric && right.IsNumeric)
        {
            // Rounding keeps the order, but may make different numbers equal.
            var order = left.ToFloating(CellKind.Double).CompareTo(right.ToFloating(CellKind.Double));
            return order != 0 || left.IsExact == right.IsExact ? order : null;
        }

        return left.Kind switch
        {
            _ when left.Kind != right.Kind || left.Id.Tag != right.Id.Tag => null,
            CellKind.Error or CellKind.Boolean => left.Bits.CompareTo(right.Bits),
            CellKind.Moment => (left.Bits >> InlineValues.MomentSpellingBits).CompareTo(right.Bits >> InlineValues.MomentSpellingBits),
            CellKind.Term when left.Id.Tag <= TermTag.LanguageString => CompareText(left.Id, right.Id),
            _ => null,
        };
    }

    /// <summary>For two terms of one tag, which have no datatype. UTF-8 is in the order of the code points.</summary>
    public int CompareText(TermId left, TermId right)
    {
        if (left == right || (left.Payload < sortedCount && right.Payload < sortedCount && left.Tag != TermTag.LanguageString))
        {
            return left.CompareTo(right);
        }

        var one = (first ??= new(run)).Read(left);
        var other = (second ??= new(run)).Read(right);
        return one.Text.SequenceCompareTo(other.Text) is var order and not 0 ? order : one.Qualifier.SequenceCompareTo(other.Qualifier);
    }
}
