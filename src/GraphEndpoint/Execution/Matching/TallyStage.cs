using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Matching;

/// <summary>Counts the matches of a pattern from the tables' directories: a row for each predicate that has any.</summary>
internal sealed class TallyStage : ExpandingStage
{
    private readonly TripleCursor cursor;
    private readonly Variable count;
    private readonly Variable? predicateColumn;
    private readonly Operand[] operands;
    private TermId[]? counts;
    private TermId[]? predicates;

    public TallyStage(MatchStep step, Demand demand, QueryRun run)
        : base(demand, step.Fresh.With(step.Count!), run)
    {
        count = step.Count!;
        predicateColumn = step.Triple.Predicate is Variable variable && step.Fresh.Contains(variable) ? variable : null;
        operands = Operand.OfPositions(step, run.Terms);
        cursor = new(run.Data.Snapshot, run.Data.ScopeOf(step.Graph), step.Direction);
        Needs = demand.Reading(step.Triple.Variables | step.Graph.Variables).Without(step.Fresh.With(count));
    }

    protected override void Attach(Batch input) => Operand.Attach(operands, input);

    protected override void StartOutput()
    {
        Batch.Reserve(ref counts, Output.Capacity);
        Batch.Reserve(ref predicates, Output.Capacity);
    }

    protected override bool Open(int row)
    {
        cursor.Open(operands[0][row], operands[1][row], operands[2][row], operands[3][row]);
        return true;
    }

    protected override bool Expand(int row)
    {
        while (Output.Room > 0)
        {
            if (cursor.CountNextRelation() is not var (predicate, matches))
            {
                return false;
            }

            (predicates![Output.Count], counts![Output.Count]) = (predicate, InlineValues.OfInteger(matches));
            Output.Add(row, matches > 0 ? 1 : 0);
        }

        return true;
    }

    protected override Batch AddComputed(Batch input, Batch output) =>
        (predicateColumn is null ? output : output.With(predicateColumn, predicates)).With(count, counts);
}
