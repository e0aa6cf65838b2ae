using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Periods;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Planning.Periods;

/// <summary>Estimates what a search finds from counts of id ranges, so that an index which would not pay is never built.</summary>
internal static class PeriodEstimator
{
    private const int SampleSize = 16;

    /// <summary>For one search.</summary>
    public static double CandidatesOf(PeriodSearch search, PeriodRelations relations)
    {
        if (search.Window is [var first, var last] && ValueOf(first) is { } earliest && ValueOf(last) is { } latest)
        {
            return CountIn(new(PeriodWindows.Around(earliest).Start, PeriodWindows.Around(latest).End), relations);
        }

        // Windows from rows are taken to be like the periods. Of two that overlap, either may be the one that starts inside the other.
        var instants = SampleOf(relations.From is { Count: > 0 } ? relations.From : relations.Until);
        var stabbed = instants.Count == 0 ? relations.Subjects : instants.Average(tick => CountIn(new(tick, tick), relations));
        var isInstant = search.Window is [var one, var other] && one == other;
        return Math.Min(relations.Subjects, isInstant ? stabbed : 2 * stabbed);
    }

    /// <summary>A period that misses a window either starts after it or ends before it.</summary>
    private static double CountIn(Period window, PeriodRelations relations)
    {
        var later = SubjectsWith(relations.From, window.End + 1, Ticks.Latest);
        var earlier = SubjectsWith(relations.Until, Ticks.Earliest, Math.Min(window.Start, window.End) - 1);
        return Math.Max(1, relations.Subjects - later - earlier);
    }

    private static double SubjectsWith(Relation? relation, long first, long last)
    {
        if (relation is not { Count: > 0 })
        {
            return 0;
        }

        var count = relation.CountOf(Direction.Backward, Ticks.InlineIds(TermTag.Date, first, last))
            + relation.CountOf(Direction.Backward, Ticks.InlineIds(TermTag.DateTime, first, last));

        // A subject with several values misses the window only if all of them do.
        var share = (double)count / relation.Count;
        return relation.DistinctSubjects * Math.Pow(share, (double)relation.Count / relation.DistinctSubjects);
    }

    /// <summary>Evenly spaced among the stored values or, if most are not stored yet, those of the first subjects.</summary>
    private static List<long> SampleOf(Relation? relation)
    {
        var (ids, count) = (new TermId[SampleSize], 0);
        if (relation?.Stored.Backward is { RowCount: > 0 } table && table.RowCount >= relation.Count / 2)
        {
            for (var reader = new TableReader(table); count < ids.Length; count++)
            {
                ids[count] = new(reader.Get(0, table.RowCount * ((2 * count) + 1) / (2 * ids.Length)));
            }
        }
        else if (relation?.Open(Direction.Forward, GraphScope.Union) is { } cursor)
        {
            cursor.Scan();
            count = cursor.Read([], ids, []);
        }

        return [.. ids.Take(count).Where(Ticks.IsInlineMoment).Select(Ticks.OfInline)];
    }

    /// <summary>Null unless it is a constant, the present, or a cast of one.</summary>
    private static Value? ValueOf(Expression instant) => instant switch
    {
        Constant constant => Value.Of(constant.Term),
        Call { Function: Function.Now } => new FunctionContext(null).Now,
        ExtensionCall { Arguments: [var argument] } cast
            when Casts.Find(cast.Function.Value) is { } convert && ValueOf(argument) is { } value => convert([value]),
        _ => null,
    };
}
