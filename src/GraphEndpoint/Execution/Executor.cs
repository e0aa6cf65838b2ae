using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Formats;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution;

/// <summary>Runs a plan under its result operator. Nothing is computed until the result is read.</summary>
internal static class Executor
{
    public static QueryResult Execute(QueryModel model, QueryPlan plan, QueryRun run, IDisposable? owner = null)
    {
        var demand = new Demand(model.Result.Reads, CountsDuplicates: model.Result.CountsDuplicates)
        {
            OnlyWritten = model.Result is SelectResult ? model.Result.Reads : [],
        };
        var solutions = Solutions(StageCompiler.Compile(plan.Body, demand, run), run);
        var (kind, rows) = model.Result switch
        {
            SelectResult select => (ResultKind.Solutions, Select(select.Header, solutions)),
            ConstructResult construct => (ResultKind.Graph, new Construction(construct.Template, run).Run(solutions)),
            DescribeResult describe => (ResultKind.Graph, new Description(describe.Resources, run).Run(solutions)),
            _ => (ResultKind.Boolean, solutions.Take(1).Select(_ => new IdRows([], 1))),
        };
        var names = (model.Result as SelectResult)?.ColumnNames ?? [];
        return new(kind, names, StackGuard.Read(rows), run.Terms, owner) { Prefixes = model.Prefixes };
    }

    private static IEnumerable<Batch> Solutions(Stage body, QueryRun run) => body.Run([new Batch(run.Width) { Count = 1 }]);

    private static IEnumerable<IdRows> Select(Seq<Variable> header, IEnumerable<Batch> solutions)
    {
        var columns = new TermId[header.Count][];
        foreach (var batch in solutions)
        {
            for (var index = 0; index < columns.Length; index++)
            {
                columns[index] = batch[header[index]];
            }

            yield return new(columns, batch.Count);
        }
    }
}
