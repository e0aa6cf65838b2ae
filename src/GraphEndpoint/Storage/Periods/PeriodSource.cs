using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Periods;

/// <summary>Reads for each subject one period around all that its starts and ends in any graph can mean. For one thread.</summary>
/// <remarks>
/// A value that is no date or dateTime leaves its side open. So does a graph that has only the other side, since a query may see
/// that graph alone.
/// </remarks>
internal sealed class PeriodSource(Relation? from, Relation? until, TermDictionary dictionary)
{
    /// <summary>Where the year 10000 first begins. SQL compares text, and as text such a start precedes most others.</summary>
    private static readonly long FiveDigitYears = Ticks.Of(new Moment(253_402_300_800, 0, Moment.Zulu, 0)) - (14 * Ticks.PerHour);

    private readonly Side starts = new(from, dictionary, unknown: Ticks.Earliest);
    private readonly Side ends = new(until, dictionary, unknown: Ticks.Latest);

    /// <summary>By ascending subject.</summary>
    public IEnumerable<PeriodEntry> ReadAll(CancellationToken cancellation)
    {
        starts.Start(RowPrefix.Of(IdRange.All));
        ends.Start(RowPrefix.Of(IdRange.All));
        while (Math.Min(starts.NextSubject, ends.NextSubject) is var subject and not Side.NoSubject)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return new(new(subject), Take(subject));
        }
    }

    /// <summary>Null for a subject that has neither property.</summary>
    public Period? PeriodOf(TermId subject)
    {
        starts.Start(RowPrefix.Of(subject.Bits));
        ends.Start(RowPrefix.Of(subject.Bits));
        return Math.Min(starts.NextSubject, ends.NextSubject) == Side.NoSubject ? null : Take(subject.Bits);
    }

    private Period Take(ulong subject)
    {
        var (ofStarts, ofEnds) = (starts.Take(subject), ends.Take(subject));
        var start = starts.CoversGraphsOf(ends) && ofStarts.End < FiveDigitYears ? ofStarts.Start : Ticks.Earliest;
        var end = ends.CoversGraphsOf(starts) ? ofEnds.End : Ticks.Latest;

        // A reversed period passes the comparisons only with a window that covers it.
        return new(Math.Min(start, end), Math.Max(start, end));
    }

    private sealed class Side(Relation? relation, TermDictionary dictionary, long unknown)
    {
        public const ulong NoSubject = ulong.MaxValue;

        private readonly ITermDecoder decoder = dictionary.CreateDecoder();
        private readonly List<ulong> graphs = [];
        private ChangedRows rows = relation is null ? default : new(relation.Forward);
        private Row next = new(NoSubject, 0, 0);

        public ulong NextSubject => next.First;

        public void Start(in RowPrefix prefix)
        {
            if (relation is not null)
            {
                rows.Start(prefix);
                Advance();
            }
        }

        /// <summary>Reads the values of a subject, and gives the least and the greatest.</summary>
        public Period Take(ulong subject)
        {
            var values = new Period(Ticks.Latest, Ticks.Earliest);
            for (graphs.Clear(); next.First == subject; Advance())
            {
                var tick = Ticks.Of(new TermId(next.Second), decoder) ?? unknown;
                values = values.Union(new(tick, tick));
                graphs.Add(next.Third);
            }

            graphs.Sort();
            return values;
        }

        /// <summary>Whether the subject last taken has a value in each graph in which it has one on the other side.</summary>
        public bool CoversGraphsOf(Side other)
        {
            var place = 0;
            foreach (var graph in other.graphs)
            {
                while (place < graphs.Count && graphs[place] < graph)
                {
                    place++;
                }

                if (place == graphs.Count || graphs[place] != graph)
                {
                    return false;
                }
            }

            return true;
        }

        private void Advance()
        {
            if (!rows.TryRead(out next))
            {
                next = new(NoSubject, 0, 0);
            }
        }
    }
}
