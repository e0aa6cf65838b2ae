using System.Runtime.CompilerServices;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Stages;

internal sealed class UnionStage : Stage
{
    private readonly Seq<Stage> branches;

    public UnionStage(UnionStep step, Demand demand, QueryRun run)
    {
        branches = step.Branches.Map(branch => StageCompiler.Compile(branch, demand, run));
        Needs = new(
            VariableSet.UnionOf(branches, branch => branch.Needs.Variables),
            branches.Any(branch => branch.Needs.CountsDuplicates),
            branches.All(branch => branch.Needs.Settled is not null) ? demand.Settled : null);
    }

    public override IEnumerable<Batch> Run(IEnumerable<Batch> input)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        foreach (var batch in input)
        {
            Batch[] rows = [batch];
            foreach (var branch in branches)
            {
                foreach (var output in branch.Run(rows))
                {
                    yield return output;
                }
            }
        }
    }
}

internal sealed class OptionalStage : Stage
{
    private readonly RowMarks matched;
    private readonly Stage body;
    private readonly BatchBuilder unmatched;

    public OptionalStage(OptionalStep step, Demand demand, QueryRun run)
    {
        matched = new(step.RowNumber, run.Width);
        body = StageCompiler.Compile(step.Body, demand.Reading([step.RowNumber]), run);
        unmatched = new(run, demand.Variables);
        Needs = body.Needs with { Variables = (body.Needs.Variables | demand.Variables).Without(step.RowNumber) };
    }

    public override IEnumerable<Batch> Run(IEnumerable<Batch> input)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        foreach (var batch in input)
        {
            foreach (var output in body.Run(matched.Number(batch)))
            {
                matched.Mark(output);
                yield return output;
            }

            if (matched.Unmarked > 0)
            {
                matched.AddRows(batch.Count, marked: false, unmatched);
                yield return unmatched.Select(batch);
            }
        }
    }
}

internal sealed class ExistsStage : MappingStage
{
    private readonly ExistsStep step;
    private readonly RowMarks found;
    private readonly Stage body;
    private readonly BatchBuilder kept;
    private readonly Batch extended;
    private TermId[]? outcomes;

    public ExistsStage(ExistsStep step, Demand demand, QueryRun run)
        : base(run)
    {
        this.step = step;
        found = new(step.RowNumber, run.Width);
        body = StageCompiler.Compile(step.Body, new([step.RowNumber], CountsDuplicates: false, found), run);
        kept = new(run, demand.Variables);
        extended = new(run.Width);
        var needs = demand.Reading(body.Needs.Variables.Without(step.RowNumber));
        Needs = needs with { CountsDuplicates = needs.CountsDuplicates || body.Needs.CountsDuplicates };
    }

    protected override Batch Map(Batch input)
    {
        foreach (var output in body.Run(found.Number(input)))
        {
            found.Mark(output);
            if (found.Unmarked == 0)
            {
                break;
            }
        }

        if (step.Result is null)
        {
            found.AddRows(input.Count, marked: !step.Negated, kept);
            return kept.Select(input);
        }

        var column = Batch.Reserve(ref outcomes, input.Count);
        for (var row = 0; row < input.Count; row++)
        {
            column[row] = found[row] != step.Negated ? TermId.True : TermId.False;
        }

        return extended.Share(input).With(step.Result, column);
    }
}
