using GraphEndpoint.Functions;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Planning;

/// <summary>Finds the inline ids that compare with a value in some way. It asks the comparison, which knows how to round.</summary>
/// <remarks>A <i>step</i> is a payload without its low bits, which tell only how the value is spelt.</remarks>
internal static class InlineRange
{
    /// <summary>Null if there is none. The value must be comparable with those of the tag.</summary>
    public static IdRange? Of(TermTag tag, Ordering accepted, in Value value)
    {
        if (value.IsNumeric && !value.IsExact && double.IsNaN(value.ToDouble()))
        {
            return null;
        }

        var orEqual = accepted & Ordering.Equal;
        var start = accepted.HasFlag(Ordering.Less) ? 0 : FirstStep(tag, Ordering.Greater | orEqual, value);
        var beyond = Ordering.Greater | (orEqual ^ Ordering.Equal);
        var end = accepted.HasFlag(Ordering.Greater) ? StepCount(tag) : FirstStep(tag, beyond, value);
        var shift = InlineValues.SpellingBits(tag);
        return start < end ? new(new(tag, (ulong)start << shift), new(tag, ((ulong)end << shift) - 1)) : null;
    }

    private static long StepCount(TermTag tag) => tag == TermTag.Boolean ? 2 : 1L << (TermId.PayloadBits - InlineValues.SpellingBits(tag));

    /// <summary>Gallops from a guess to the first step that compares in the given way, as all later ones do.</summary>
    private static long FirstStep(TermTag tag, Ordering accepted, in Value value)
    {
        var (below, above) = (-1L, StepCount(tag));
        var probe = Math.Clamp(Guess(tag, value), 0, above - 1);
        for (var stride = 1L; above - below > 1; stride = Math.Min(2 * stride, StepCount(tag)))
        {
            if (Holds(tag, probe, accepted, value))
            {
                (above, probe) = (probe, probe - stride);
            }
            else
            {
                (below, probe) = (probe, probe + stride);
            }

            probe = probe > below && probe < above ? probe : below + ((above - below) / 2);
        }

        return above;
    }

    private static long Guess(TermTag tag, in Value value)
    {
        var fromZero = tag switch
        {
            TermTag.Boolean => 0,
            TermTag.Integer => value.ToDouble(),
            TermTag.Decimal => value.ToDouble() * 1e7,
            _ => value.Moment.Instant * 1e3,
        };
        var zero = StepCount(tag) / 2;
        return zero + (long)Math.Clamp(fromZero, -zero, zero);
    }

    private static bool Holds(TermTag tag, long step, Ordering accepted, in Value value)
    {
        var shift = InlineValues.SpellingBits(tag);
        var allDigits = tag == TermTag.Decimal ? (1UL << shift) - 1 : 0;
        var candidate = Value.FromInline(new(tag, ((ulong)step << shift) | allDigits));
        if (!value.IsMoment)
        {
            return Comparisons.Holds(accepted, candidate, value) == true;
        }

        // A missing zone can turn the comparison into an error, but never turns it round.
        var sign = Comparisons.CompareInstants(candidate.Moment, value.Moment);
        return sign > 0 || (sign == 0 && accepted.HasFlag(Ordering.Equal));
    }
}
