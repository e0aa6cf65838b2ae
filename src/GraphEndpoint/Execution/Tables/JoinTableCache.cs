using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution.Tables;

/// <summary>Builds a join's table when a row first needs it, once for each combination of the parameters.</summary>
internal sealed class JoinTableCache
{
    /// <summary>Tables for other parameters are forgotten beyond this many rows. Each table counts as some rows itself.</summary>
    private const long MostRowsKept = 4_000_000;
    private const int RowsPerTable = 100;

    private readonly BuildSide build;
    private readonly int width;
    private readonly Stage body;
    private readonly KeyReader arguments;
    private readonly List<JoinTable> tables = [];
    private KeyTable knownArguments;
    private long rowsKept;

    public JoinTableCache(BuildSide build, Demand demand, QueryRun run)
    {
        this.build = build;
        width = run.Width;
        Columns = (demand.Variables & build.Columns) | build.Shared;
        body = StageCompiler.Compile(build.Body, new(Columns, demand.CountsDuplicates), run);
        var sources = build.Parameters.Map(parameter => parameter.Source);
        arguments = new(sources);
        knownArguments = new(sources.Count);
        Reads = build.Shared | VariableSet.Of(sources);
    }

    /// <summary>The columns that the tables hold.</summary>
    public VariableSet Columns { get; }

    /// <summary>The columns of the probe rows that a join reads.</summary>
    public VariableSet Reads { get; }

    public JoinTable For(Batch probe, int row)
    {
        if (build.Parameters.IsEmpty && tables.Count > 0)
        {
            return tables[0];
        }

        arguments.Attach(probe);
        var number = knownArguments.Find(arguments[row]);
        return number == KeyTable.Absent ? Build(row) : tables[number];
    }

    private JoinTable Build(int row)
    {
        if (rowsKept > MostRowsKept)
        {
            tables.Clear();
            knownArguments = new(build.Parameters.Count);
            rowsKept = 0;
        }

        var values = arguments[row];
        var start = new Batch(width) { Count = 1 };
        for (var index = 0; index < values.Length; index++)
        {
            start.With(build.Parameters[index].Variable, [values[index]]).With(build.Parameters[index].Source, [values[index]]);
        }

        var rows = new RowTable(Columns);
        foreach (var batch in body.Run([start]))
        {
            rows.Add(batch);
        }

        knownArguments.FindOrAdd(values);
        tables.Add(new JoinTable(rows, build.Shared));
        rowsKept += rows.Count + RowsPerTable;
        return tables[^1];
    }
}
