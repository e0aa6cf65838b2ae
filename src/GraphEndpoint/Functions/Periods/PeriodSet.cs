using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Functions.Periods;

/// <summary>A set of instants as its maximal periods, and the literal that spells it: <c>2001-01-03/2005-01-03 2009-01-03/..</c>.</summary>
internal sealed class PeriodSet
{
    private const string Open = "..";

    private readonly List<Period> periods = [];

    /// <summary>How many periods there were after the last fusing. Any beyond these are in no order yet.</summary>
    private int fused;

    /// <summary>How many periods it has room for.</summary>
    public int Capacity => periods.Capacity;

    /// <summary>In the order of time. None is empty, and no two touch.</summary>
    public IReadOnlyList<Period> Maximal
    {
        get
        {
            Fuse();
            return periods;
        }
    }

    /// <summary>Null for anything but a well-formed literal of our datatype.</summary>
    public static PeriodSet? Parse(in Value value)
    {
        if (value.ToTerm() is not Literal { Datatype: PeriodSignatures.PeriodsDatatype } literal)
        {
            return null;
        }

        var set = new PeriodSet();
        foreach (var text in literal.LexicalForm.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (text.Split('/') is not [var from, var until] || Period.Of(ParseEnd(from), ParseEnd(until)) is not { } period)
            {
                return null;
            }

            set.Add(period);
        }

        return set;
    }

    public static Value Spell(params IEnumerable<Period> periods)
    {
        var text = string.Join(' ', periods.Select(period => $"{SpellEnd(period.From)}/{SpellEnd(period.Until)}"));
        return Value.Of(new Literal(text, PeriodSignatures.PeriodsDatatype));
    }

    public void Add(in Period period)
    {
        if (period.IsEmpty)
        {
            return;
        }

        // Fusing whenever the list has doubled keeps it near the size of the result.
        if (periods.Count >= Math.Max(2 * fused, 16))
        {
            Fuse();
        }

        periods.Add(period);
    }

    /// <summary>The maximal period that has all instants of one that is not empty.</summary>
    public Period? Enclosing(in Period period)
    {
        Fuse();
        var found = periods.BinarySearch(period, ByStart.Instance);
        var index = found >= 0 ? found : ~found - 1;
        return index >= 0 && !period.IsEmpty && periods[index].Encloses(period) ? periods[index] : null;
    }

    private static Value ParseEnd(string text) =>
        text == Open ? Value.Error : Value.Of(new Literal(text, text.Contains('T') ? Xsd.DateTime : Xsd.Date));

    private static string SpellEnd(in Value end) => end.IsError ? Open : end.Text;

    private void Fuse()
    {
        if (fused == periods.Count)
        {
            return;
        }

        periods.Sort(ByStart.Instance);
        fused = 1;
        for (var index = 1; index < periods.Count; index++)
        {
            if (periods[index].Start <= periods[fused - 1].End)
            {
                periods[fused - 1] = periods[fused - 1].Span(periods[index]);
            }
            else
            {
                periods[fused++] = periods[index];
            }
        }

        periods.RemoveRange(fused, periods.Count - fused);
    }

    private sealed class ByStart : IComparer<Period>
    {
        public static ByStart Instance { get; } = new();

        public int Compare(Period left, Period right) => left.Start.CompareTo(right.Start);
    }
}
