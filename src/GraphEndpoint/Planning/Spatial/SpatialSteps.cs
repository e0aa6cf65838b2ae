using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Planning.Spatial;

/// <summary>The estimated nanoseconds of a join as planned, and with the other spatial operator. Only <c>explain</c> asks.</summary>
internal sealed record SpatialChoice(double Cost, double OtherCost);

internal abstract record SpatialStep : Step
{
    public SpatialChoice? Choice { get; init; }
}

/// <summary>Keeps the rows that pass a test of two atoms, from the R-tree's entries where they suffice.</summary>
internal sealed record SelectionStep(SpatialTest Test) : SpatialStep
{
    /// <summary>If set, only the rows that a search has marked in this column are tested.</summary>
    public Variable? Unrefined { get; init; }
}

/// <summary>Extends each row with what an R-tree search finds.</summary>
/// <param name="Probe">What to search for.</param>
/// <param name="Candidates">How many entries each search is expected to give, before they are refined.</param>
internal sealed record SearchStep(SpatialProbe Probe, double Candidates) : SpatialStep
{
    /// <summary>
    /// If set, only points are refined, and all other candidates are marked in this column. Their exact test takes a thousand
    /// times as long as a pattern's, and the patterns may not want them at all.
    /// </summary>
    public Variable? Unrefined { get; init; }

    public VariableSet Binds => Probe.Target.Variables | (Unrefined?.Variables ?? []);
}

/// <summary>Sends geometries through a pipeline, nearest first, until no other can be among the first rows by distance.</summary>
/// <param name="Target">The variable that it binds for the pipeline.</param>
/// <param name="Origin">What the distance is taken from.</param>
/// <param name="Triple">A pattern with a constant predicate that has the variable as its object in each row.</param>
/// <param name="Rows">How many rows are wanted.</param>
/// <param name="Body">The pipeline.</param>
internal sealed record NearestStep(Variable Target, Shape Origin, TriplePattern Triple, long Rows, Seq<Step> Body) : SpatialStep;
