using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Stages;

internal sealed class GraphNamesStage : ExpandingStage
{
    private readonly Variable column;
    private readonly DatasetView data;
    private Operand given;
    private TermId[]? names;
    private int next;

    public GraphNamesStage(GraphNamesStep step, Demand demand, QueryRun run)
        : base(demand, [step.Column], run)
    {
        column = step.Column;
        data = run.Data;
        given = new(column, run.Terms);
        Needs = demand.Reading([column]);
    }

    protected override void Attach(Batch input) => given.Attach(input);

    protected override void StartOutput() => Batch.Reserve(ref names, Output.Capacity);

    protected override bool Open(int row)
    {
        next = 0;
        return true;
    }

    protected override bool Expand(int row)
    {
        if (given[row].IsBound)
        {
            if (data.IsNamedGraph(given[row]))
            {
                Add(row, given[row]);
            }

            return false;
        }

        while (next < data.NamedGraphs.Count && Output.Room > 0)
        {
            Add(row, data.NamedGraphs[next++]);
        }

        return next < data.NamedGraphs.Count;
    }

    protected override Batch AddComputed(Batch input, Batch output) => output.With(column, names);

    private void Add(int row, TermId name)
    {
        names![Output.Count] = name;
        Output.Add(row);
    }
}
