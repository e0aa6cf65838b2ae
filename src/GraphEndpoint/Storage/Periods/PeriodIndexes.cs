using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Periods;

/// <summary>The period indexes that queries on one line of states have asked for, in any order. Thread-safe.</summary>
/// <remarks>Each is made from a recent one. Two threads may make the same at once, and then one has worked in vain.</remarks>
internal sealed class PeriodIndexes
{
    private const int RecentCount = 8;

    /// <summary>The newest first. They go when the generation lets go of their R-tree.</summary>
    private ConditionalWeakTable<PackedPeriodTree, List<((TermId, TermId) Predicates, PeriodIndex Index)>>? recent;

    public PeriodIndex Of(PeriodRelations relations, CancellationToken cancellation)
    {
        var tree = relations.State.Generation.PeriodTrees.Of(relations.WithoutChanges(), cancellation);
        var nearest = new PeriodIndex(tree);
        if (relations.Changes is (null, null))
        {
            return nearest;
        }

        var known = LazyInitializer.EnsureInitialized(ref recent).GetOrCreateValue(tree);
        lock (known)
        {
            var alike = known.Where(each => each.Predicates == relations.Predicates).Select(each => each.Index);
            nearest = alike.Append(nearest).MinBy(index => DistanceOf(index, relations))!;
        }

        if (nearest.Changes == relations.Changes)
        {
            return nearest;
        }

        var moved = nearest.MovedTo(relations, cancellation);
        lock (known)
        {
            known.Insert(0, (relations.Predicates, moved));
            known.RemoveRange(Math.Min(known.Count, RecentCount), Math.Max(known.Count - RecentCount, 0));
        }

        return moved;
    }

    /// <summary>A guess at how many statements differ, from their numbers.</summary>
    private static long DistanceOf(PeriodIndex index, PeriodRelations relations) => index.Changes == relations.Changes
        ? -1
        : DistanceOf(index.Changes.From, relations.Changes.From) + DistanceOf(index.Changes.Until, relations.Changes.Until);

    private static long DistanceOf(ChangeNode? one, ChangeNode? other) => Math.Abs((one?.Size ?? 0) - (other?.Size ?? 0));
}
