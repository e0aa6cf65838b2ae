using System.Collections.Immutable;
using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Periods;

/// <summary>The periods that a pair of properties gives in one state, with each subject once. Immutable and thread-safe.</summary>
/// <remarks>A subject whose period differs from that in the stored tables is hidden in their R-tree, and put in the RI-tree.</remarks>
internal sealed class PeriodIndex(PackedPeriodTree stored)
{
    public PackedPeriodTree Stored => stored;

    public RelationalIntervalTree Changed { get; private init; } = RelationalIntervalTree.Empty;

    public long Count { get; private init; } = stored.Count;

    /// <summary>The unmerged changes that it reflects.</summary>
    public (ChangeNode? From, ChangeNode? Until) Changes { get; private init; }

    /// <summary>The subjects that differ from the stored tables, each with its period if it still has one.</summary>
    public ImmutableDictionary<TermId, Period?> Overrides { get; private init; } = [];

    public PeriodCursor Open() => new(this);

    /// <summary>The index of another state of the same line, earlier or later. The work grows with their difference alone.</summary>
    public PeriodIndex MovedTo(PeriodRelations target, CancellationToken cancellation)
    {
        var rows = ChangeNode.Difference(Changes.From, target.Changes.From, cancellation)
            .Concat(ChangeNode.Difference(Changes.Until, target.Changes.Until, cancellation));
        var (inTables, inTarget) = (target.WithoutChanges().Open(), target.Open());
        var (overrides, count) = (Overrides.ToBuilder(), Count);
        List<PeriodEntry> removed = [];
        List<PeriodEntry> added = [];
        foreach (var subject in rows.Select(row => new TermId(row.First)).Distinct().Order())
        {
            cancellation.ThrowIfCancellationRequested();
            var (original, now) = (inTables.PeriodOf(subject), inTarget.PeriodOf(subject));
            var before = overrides.TryGetValue(subject, out var overridden) ? overridden : original;
            count += (now is null ? 0 : 1) - (before is null ? 0 : 1);
            if (overridden is { } old)
            {
                removed.Add(new(subject, old));
            }

            if (now == original)
            {
                overrides.Remove(subject);
                continue;
            }

            overrides[subject] = now;
            if (now is { } period)
            {
                added.Add(new(subject, period));
            }
        }

        return new(stored)
        {
            Changed = Changed.With(removed, added, cancellation),
            Count = count,
            Changes = target.Changes,
            Overrides = overrides.ToImmutable(),
        };
    }
}
