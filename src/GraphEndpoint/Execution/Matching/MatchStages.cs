using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;

namespace GraphEndpoint.Execution.Matching;

/// <summary>Picks the stage for a triple pattern: a specialized one where the plan knows exactly what is bound.</summary>
internal static class MatchStages
{
    /// <param name="step">The pattern.</param>
    /// <param name="demand">What is needed of it.</param>
    /// <param name="run">The query.</param>
    /// <param name="sieve">The stage after it, if that is a sieve.</param>
    public static Stage Compile(MatchStep step, Demand demand, QueryRun run, SieveStage? sieve) => step.Shape switch
    {
        MatchShape.Cut => new CutStage(step, demand, run),
        MatchShape.Scan when demand.Variables.Overlaps(step.Fresh) => new ScanStage(step, demand, run, sieve),
        _ when step.Count is not null => new TallyStage(step, demand, run),
        _ => new MatchStage(step, demand, run),
    };

    /// <summary>For a pattern with a constant predicate; null if no statement has it.</summary>
    public static Relation? RelationOf(this QueryRun run, TriplePattern triple) =>
        run.Data.Snapshot.FindRelation(run.Terms.IdOf(((Constant)triple.Predicate).Term));

    public static (Atom Key, Atom Value) EndsOf(this Direction direction, TriplePattern triple) =>
        direction == Direction.Forward ? (triple.Subject, triple.Object) : (triple.Object, triple.Subject);

    /// <summary>The direction in which a variable is the value.</summary>
    public static Direction Towards(this TriplePattern triple, Variable value) =>
        triple.Object == value ? Direction.Forward : Direction.Backward;
}
