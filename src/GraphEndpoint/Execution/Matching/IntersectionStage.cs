using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Matching;

/// <summary>A cut fused with the contains checks on its variable. Each row starts from whichever list is shortest for it.</summary>
internal sealed class IntersectionStage : ExpandingStage
{
    private readonly Variable target;
    private readonly Operand[] keys;

    /// <summary>Null if a predicate is not stored.</summary>
    private readonly CutList[]? lists;
    private readonly bool needsOneMatch;
    private readonly StepCounts? countsOfCut;
    private CutList? shortest;
    private TermId[]? values;

    public IntersectionStage(ReadOnlySpan<Step> cutAndChecks, Demand demand, QueryRun run)
        : base(demand, ((MatchStep)cutAndChecks[0]).Fresh, run)
    {
        var cut = (MatchStep)cutAndChecks[0];
        target = cut.Fresh[0];
        Seq<TriplePattern> triples = [cut.Triple, .. cutAndChecks[1..].ToArray().Select(check => ((ContainsStep)check).Triple)];
        keys = [.. triples.Select(triple => new Operand(triple.Towards(target).EndsOf(triple).Key, run.Terms))];
        var cursors = triples.Map(triple => run.RelationOf(triple)?.Open(triple.Towards(target), run.Data.ScopeOf(cut.Graph)));
        lists = cursors.Contains(null) ? null : [.. cursors.Select(cursor => new CutList(cursor!))];
        needsOneMatch = demand.IsMetByOneMatch(cut.Fresh);
        countsOfCut = run.Profile?.Of(cut);
        Needs = demand.Reading(VariableSet.UnionOf(triples, triple => triple.Variables)).Without(cut.Fresh);
    }

    protected override void Attach(Batch input) => Operand.Attach(keys, input);

    protected override void StartOutput() => Batch.Reserve(ref values, Output.Capacity);

    protected override bool Open(int row)
    {
        shortest = null;
        for (var index = 0; index < lists?.Length; index++)
        {
            lists[index].Open(keys[index][row]);
            shortest = shortest?.Length <= lists[index].Length ? shortest : lists[index];
        }

        countsOfCut?.Rows += lists?[0].Length ?? 0;
        return true;
    }

    protected override bool Expand(int row)
    {
        if (shortest is null)
        {
            return false;
        }

        var room = values.AsSpan(Output.Count, Output.Room);
        var taken = shortest.Take(room);
        var kept = taken;
        foreach (var list in lists!)
        {
            kept = list == shortest ? kept : list.Keep(room[..kept], shortest.Length);
        }

        var isMet = needsOneMatch && kept > 0;
        Output.Add(row, isMet ? 1 : kept);
        return taken == room.Length && !isMet;
    }

    protected override Batch AddComputed(Batch input, Batch output) => output.With(target, values);
}
