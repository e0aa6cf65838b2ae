using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Stages;

internal sealed class ValuesStage : ExpandingStage
{
    private readonly Values values;
    private readonly TermTable terms;
    private readonly TermId[]?[] columns;
    private int next;

    public ValuesStage(ValuesStep step, Demand demand, QueryRun run)
        : base(demand, step.Values.Possible, run)
    {
        values = step.Values;
        terms = run.Terms;
        columns = new TermId[values.Variables.Count][];
        Needs = demand;
    }

    protected override void Attach(Batch input)
    {
    }

    protected override void StartOutput()
    {
        for (var column = 0; column < columns.Length; column++)
        {
            Batch.Reserve(ref columns[column], Output.Capacity);
        }
    }

    protected override bool Open(int row)
    {
        next = 0;
        return true;
    }

    protected override bool Expand(int row)
    {
        for (; next < values.Rows.Count && Output.Room > 0; next++)
        {
            for (var column = 0; column < columns.Length; column++)
            {
                columns[column]![Output.Count] = values.Rows[next][column] is { } term ? terms.IdOf(term) : TermId.Unbound;
            }

            Output.Add(row);
        }

        return next < values.Rows.Count;
    }

    protected override Batch AddComputed(Batch input, Batch output)
    {
        for (var column = 0; column < columns.Length; column++)
        {
            output.With(values.Variables[column], columns[column]);
        }

        return output;
    }
}
