using GraphEndpoint.Execution.Aggregating;
using GraphEndpoint.Execution.Kernels;
using GraphEndpoint.Execution.Spilling;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution.Stages;

/// <summary>Hash aggregation. Once memory is used up, the groups so far go on, and the rows of all others wait on disk.</summary>
internal sealed class GroupStage : Stage
{
    private readonly QueryRun run;
    private readonly Seq<Variable> keys;
    private readonly Seq<Aggregate> aggregates;
    private readonly Seq<Seq<BatchExpression>> arguments;

    public GroupStage(GroupStep step, Demand demand, QueryRun run)
    {
        this.run = run;
        keys = step.Keys;
        aggregates = step.Aggregates.Keep(aggregate => demand.Variables.Contains(aggregate.Result));
        arguments = aggregates.Map(aggregate => aggregate.Arguments.Map(argument => new BatchExpression(argument, run)));
        var read = aggregates.SelectMany(aggregate => aggregate.Arguments).SelectMany(argument => argument.Variables);
        var countsDuplicates = aggregates.Any(each => each.CountsDuplicates || each.Arguments.Any(argument => !argument.Facts.IsStable));
        Needs = new(VariableSet.Of(keys.Concat(read)), countsDuplicates);
    }

    public override IEnumerable<Batch> Run(IEnumerable<Batch> input)
    {
        PostponedGroups? postponed = null;
        try
        {
            int groupsThatFit;
            using (var table = new GroupTable(keys, aggregates, arguments, run))
            {
                foreach (var batch in input)
                {
                    var groupOfRow = table.Add(batch, mayAddGroups: postponed is null);
                    postponed?.Add(batch, groupOfRow);
                    postponed ??= table.TryGrow() ? null : new PostponedGroups(keys, Needs.Variables, run);
                }

                groupsThatFit = table.Count;
                foreach (var batch in table.Results())
                {
                    yield return batch;
                }
            }

            foreach (var batch in postponed?.Parts(groupsThatFit).SelectMany(GroupWhole) ?? [])
            {
                yield return batch;
            }
        }
        finally
        {
            postponed?.Dispose();
        }
    }

    private IEnumerable<Batch> GroupWhole(IEnumerable<Batch> part)
    {
        using var table = new GroupTable(keys, aggregates, arguments, run);
        foreach (var batch in part)
        {
            table.Add(batch, mayAddGroups: true);
        }

        foreach (var batch in table.Results())
        {
            yield return batch;
        }
    }
}
