using GraphEndpoint.Execution.Tables;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution.Stages;

/// <summary>Gives the rows of a shared subplan under this place's variables, computing them if no other place has.</summary>
internal sealed class SharedStage(SharedStep step, QueryRun run) : Stage
{
    private readonly Stage body = StageCompiler.Compile(step.Body, new(VariableSet.Of(step.Columns)), run);

    public override IEnumerable<Batch> Run(IEnumerable<Batch> input)
    {
        if (!run.SharedRows.TryGetValue(step.Number, out var shared))
        {
            shared = (new RowTable(VariableSet.Of(step.Columns)), step.Columns);
            var lease = run.Memory.Open("a shared subquery");
            foreach (var batch in body.Run(input))
            {
                shared.Rows.Add(batch);
                lease.Hold(shared.Rows.SizeInBytes);
            }

            run.SharedRows[step.Number] = shared;
        }

        var output = new Batch(run.Width);
        for (var start = 0; start < shared.Rows.Count; start += Batch.MaxRows)
        {
            output.Count = Math.Min(Batch.MaxRows, shared.Rows.Count - start);
            for (var column = 0; column < step.Columns.Count; column++)
            {
                var target = Batch.Reserve(ref output.Columns[step.Columns[column].Index], output.Count);
                shared.Rows[shared.Columns[column]].Slice(start, output.Count).CopyTo(target);
            }

            yield return output;
        }
    }
}
