using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution.Matching;

/// <summary>Reads the matches of any triple pattern, whatever each row binds, straight into the output columns.</summary>
internal sealed class MatchStage : ExpandingStage
{
    private readonly TripleCursor cursor;
    private readonly TripleBuffers buffers;

    /// <summary>By position, the variable that the stage binds there, if any.</summary>
    private readonly Variable?[] targets = new Variable[TripleBuffers.Positions];

    /// <summary>Pairs of positions that hold the same free variable.</summary>
    private readonly List<(int First, int Second)> repeats = [];
    private readonly bool needsOneMatch;
    private readonly bool needsOnePerPredicate;
    private Operand subject;
    private Operand predicate;
    private Operand @object;
    private Operand graph;

    public MatchStage(MatchStep step, Demand demand, QueryRun run)
        : base(demand, step.Free, run)
    {
        Atom?[] atoms = [step.Triple.Subject, step.Triple.Predicate, step.Triple.Object, step.Graph.Column];
        for (var position = 0; position < atoms.Length; position++)
        {
            if (atoms[position] is Variable variable && step.Free.Contains(variable))
            {
                var first = Array.IndexOf(atoms, variable);
                if (first < position)
                {
                    repeats.Add((first, position));
                    targets[first] = variable;
                }

                targets[position] = first < position || demand.Variables.Contains(variable) ? variable : null;
            }
        }

        var operands = Operand.OfPositions(step, run.Terms);
        (subject, predicate, @object, graph) = (operands[0], operands[1], operands[2], operands[3]);
        cursor = new(run.Data.Snapshot, run.Data.ScopeOf(step.Graph), step.Direction);
        buffers = new(Array.ConvertAll(targets, target => target is not null));
        needsOneMatch = repeats.Count == 0 && demand.IsMetByOneMatch(step.Free);
        needsOnePerPredicate = repeats.Count == 0 && !needsOneMatch && demand.IsMetByOneMatch(step.Free - step.Triple.Predicate.Variables);
        Needs = demand.Reading(step.Triple.Variables | step.Graph.Variables).Without(step.Fresh);
    }

    protected override void Attach(Batch input)
    {
        subject.Attach(input);
        predicate.Attach(input);
        @object.Attach(input);
        graph.Attach(input);
    }

    protected override void StartOutput() => buffers.Reserve(Output.Capacity);

    protected override bool Open(int row)
    {
        cursor.Open(subject[row], predicate[row], @object[row], graph[row]);
        return true;
    }

    protected override bool Expand(int row)
    {
        if (needsOnePerPredicate)
        {
            return AddPredicates(row);
        }

        var limit = needsOneMatch ? 1 : Output.Room;
        var count = cursor.Read(buffers, Output.Count, limit);
        Output.Add(row, repeats.Count == 0 ? count : KeepWhereRepeatsAgree(Output.Count, count));
        return count == limit && !needsOneMatch;
    }

    protected override Batch AddComputed(Batch input, Batch output)
    {
        for (var position = 0; position < targets.Length; position++)
        {
            if (targets[position] is { } variable)
            {
                output.With(variable, buffers[position]);
            }
        }

        return output;
    }

    private bool AddPredicates(int row)
    {
        while (Output.Room > 0)
        {
            if (cursor.Read(buffers, Output.Count, 1) == 0)
            {
                return false;
            }

            cursor.SkipRelation();
            Output.Add(row);
        }

        return true;
    }

    private int KeepWhereRepeatsAgree(int start, int count)
    {
        var kept = 0;
        for (var row = start; row < start + count; row++)
        {
            var agrees = true;
            foreach (var (first, second) in repeats)
            {
                agrees &= buffers[first]![row] == buffers[second]![row];
            }

            if (agrees)
            {
                buffers.CopyRow(row, start + kept++);
            }
        }

        return kept;
    }
}
