using System.Runtime.CompilerServices;
using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Execution.Tables;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Matching;

/// <summary>
/// Scans one relation for each row. It leaves out the keys outside its ranges, skips the blocks of which a sieve would keep
/// nothing, and gives a key without its values where only the key, or its count, is wanted.
/// </summary>
internal sealed class ScanStage : ExpandingStage
{
    /// <summary>From this many rows to a key, finding the next key beats reading up to it.</summary>
    private const int RowsWorthSkipping = 24;

    /// <summary>So many rows are read before the sieve is asked where to go on.</summary>
    private const int RowsBetweenSkips = 128;

    private readonly RelationCursor? cursor;
    private readonly Seq<IdRange> ranges;
    private readonly SieveStage? sieve;
    private readonly Variable key;

    /// <summary>The other end, or the count that stands for it.</summary>
    private readonly Variable second;
    private readonly bool collapses;
    private readonly bool skipsValues;
    private TermId[]? keys;
    private TermId[]? values;
    private IdBitmap? wanted;
    private int range;

    public ScanStage(MatchStep step, Demand demand, QueryRun run, SieveStage? sieve)
        : base(demand, step.Count is { } count ? step.Fresh.With(count) : step.Fresh, run)
    {
        var read = demand.Variables & step.Fresh;
        collapses = read.Count == 1 && (step.Count is not null || !demand.CountsDuplicates);
        var direction = !collapses ? step.Direction : step.Triple.Subject == read[0] ? Direction.Forward : Direction.Backward;
        var ends = direction.EndsOf(step.Triple);
        (key, second) = ((Variable)ends.Key, step.Count ?? (Variable)ends.Value);
        ranges = direction == step.Direction && step.Keys is { } given ? given : [IdRange.All];
        this.sieve = sieve?.Variable == key ? sieve : null;
        if (run.RelationOf(step.Triple) is { } relation)
        {
            cursor = relation.Open(direction, run.Data.ScopeOf(step.Graph));
            var keyCount = direction == Direction.Forward ? relation.DistinctSubjects : relation.DistinctObjects;
            skipsValues = collapses && (relation.Count >= RowsWorthSkipping * keyCount || (run.Data.Tuning.IsEager && keyCount % 2 == 0));
        }

        Needs = demand.Without(step.Fresh.With(second));
    }

    private bool HasMore => cursor is not null && range < ranges.Count;

    protected override void Attach(Batch input) => wanted = sieve?.Members;

    protected override void StartOutput()
    {
        Batch.Reserve(ref keys, Output.Capacity);
        Batch.Reserve(ref values, Output.Capacity);
    }

    protected override bool Open(int row)
    {
        range = 0;
        MoveTo(default);
        return true;
    }

    protected override bool Expand(int row)
    {
        while (HasMore && Output.Room > 0)
        {
            var start = Output.Count;
            var limit = skipsValues ? 1 : wanted is null ? Output.Room : Math.Min(Output.Room, RowsBetweenSkips);
            var count = cursor!.Read(keys.AsSpan(start, limit), values.AsSpan(start, limit), []);
            var last = count == 0 ? default : keys![start + count - 1];
            if (skipsValues && count == 1)
            {
                cursor.Cut(last);
                values![start] = InlineValues.OfInteger(cursor.CountRows());
                MoveTo(new(last.Bits + 1));
            }
            else if (count < limit)
            {
                range++;
                MoveTo(default);
            }
            else if (wanted is not null && wanted.FirstFrom(last) != last)
            {
                MoveTo(last);
            }

            Output.Add(row, collapses && !skipsValues ? Collapse(start, count) : count);
        }

        return HasMore;
    }

    protected override Batch AddComputed(Batch input, Batch output) => output.With(key, keys).With(second, values);

    /// <summary>Goes on from the first key that is not below one and may be wanted, in the current range or a later one.</summary>
    private void MoveTo(TermId least)
    {
        for (; HasMore; range++)
        {
            var from = least > ranges[range].First ? least : ranges[range].First;
            if ((wanted is null ? from : wanted.FirstFrom(from)) is { } first && first <= ranges[range].Last)
            {
                cursor!.Scan(ranges[range] with { First = first });
                return;
            }
        }
    }

    /// <summary>Leaves each key once, beside its number of rows. One that straddles two reads comes twice, which sums up right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Collapse(int start, int count)
    {
        var ids = keys.AsSpan(start, count);
        var counts = values.AsSpan(start, count);
        var (last, length, previous) = (-1, 0, TermId.Unbound);
        foreach (var id in ids)
        {
            var isNew = id != previous ? 1 : 0;
            last += isNew;
            length = (length & (isNew - 1)) + 1;
            (ids[last], counts[last], previous) = (id, InlineValues.OfInteger(length), id);
        }

        return last + 1;
    }
}
