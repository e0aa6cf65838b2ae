using GraphEndpoint.Planning;
using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Periods;

namespace GraphEndpoint;

/// <summary>The state of the period index of one pair of properties.</summary>
/// <param name="Properties">The pair.</param>
/// <param name="Periods">The subjects that have either property.</param>
/// <param name="Changed">Those of them that are in the RI-tree, since unmerged changes gave them their period.</param>
/// <param name="Height">The levels of nodes in the R-tree.</param>
/// <param name="Bytes">The memory that the R-tree takes.</param>
internal sealed record PeriodIndexStatistics(PeriodProperties Properties, long Periods, long Changed, int Height, long Bytes)
{
    /// <summary>Builds the index of each pair that has statements, as a query with the usual memory would.</summary>
    public static IEnumerable<PeriodIndexStatistics> Of(Snapshot snapshot) =>
        from properties in PeriodProperties.In(snapshot)
        let relations = PeriodRelations.Of(properties, snapshot.State)
        where relations.Subjects > 0 && relations.FitsIn(QueryMemory.DefaultLimit)
        let index = relations.GetIndex(CancellationToken.None)
        select new PeriodIndexStatistics(properties, index.Count, index.Changed.Count, index.Stored.Height, index.Stored.Bytes);
}
