using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Execution.Tables;

/// <summary>Builds a join's table when a row first needs it, once for each combination of the parameters.</summary>
internal sealed class JoinTableCache
{
    /// <summary>What a table takes besides its columns, for itself and for the index of each row.</summary>
    private const int BytesPerTable = 2048;
    private const int IndexBytesPerRow = 48;

    private readonly BuildSide build;
    private readonly QueryRun run;
    private readonly Lazy<JoinTable>? only;
    private readonly Stage body;
    private readonly QueryMemory.Lease lease;
    private readonly long mostBytesKept;
    private readonly KeyReader arguments;
    private readonly List<JoinTable> tables = [];
    private KeyTable knownArguments;
    private long bytesKept;

    private JoinTableCache(BuildSide build, Demand demand, QueryRun run)
    {
        this.build = build;
        this.run = run;
        only = build.Parameters.IsEmpty ? new(() => Build(0)) : null;
        lease = run.Memory.Open("a hash join");
        mostBytesKept = run.Memory.Limit / 8;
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

    public bool HasParameters => only is null;

    /// <summary>The table of a build side without parameters. Thread-safe.</summary>
    public JoinTable Only => only!.Value;

    /// <summary>Where several threads may want one table, they get the same cache, and whichever comes first builds it.</summary>
    public static JoinTableCache Of(BuildSide build, Demand demand, QueryRun run) =>
        build.Parameters.IsEmpty && (run.IsFork || build.IsSieved)
            ? run.SharedTables.GetOrAdd(build, _ => new(build, demand, run.Fork(run.Cancellation)))
            : new(build, demand, run);

    public JoinTable For(Batch probe, int row)
    {
        if (!HasParameters)
        {
            return Only;
        }

        arguments.Attach(probe);
        var number = knownArguments.Find(arguments[row]);
        return number == KeyTable.Absent ? Build(row) : tables[number];
    }

    private static long SizeOf(RowTable rows) => BytesPerTable + rows.SizeInBytes + ((long)IndexBytesPerRow * rows.Count);

    private JoinTable Build(int row)
    {
        // Tables for other parameters can be built again, unless they would come out differently.
        if (bytesKept > mostBytesKept && build.IsStable)
        {
            tables.Clear();
            knownArguments = new(build.Parameters.Count);
            bytesKept = 0;
        }

        var values = arguments[row];
        var start = new Batch(run.Width) { Count = 1 };
        for (var index = 0; index < values.Length; index++)
        {
            start.With(build.Parameters[index].Variable, [values[index]]).With(build.Parameters[index].Source, [values[index]]);
        }

        var rows = new RowTable(Columns);
        foreach (var batch in body.Run([start]))
        {
            rows.Add(batch);
            lease.Hold(bytesKept + SizeOf(rows));
        }

        knownArguments.FindOrAdd(values);
        tables.Add(new JoinTable(rows, build.Shared, run.Cancellation));
        lease.Hold(bytesKept += SizeOf(rows));
        return tables[^1];
    }
}
