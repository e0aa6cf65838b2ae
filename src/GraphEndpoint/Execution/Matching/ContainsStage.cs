using System.Runtime.CompilerServices;
using GraphEndpoint.Execution.Stages;
using GraphEndpoint.Execution.Tables;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Matching;

/// <summary>A contains check. With a constant key, it reads that key's values into a bitmap once enough rows have asked.</summary>
internal sealed class ContainsStage : SelectingStage
{
    /// <summary>About how many values can be put into a bitmap in the time of one search.</summary>
    private const int ValuesPerSearch = 8;
    private const int SearchesPerBitmap = 64;

    private readonly QueryRun run;
    private readonly RelationCursor? cursor;

    /// <summary>The column of the values, while a bitmap may serve.</summary>
    private Variable? values;
    private Operand key;
    private Operand value;
    private Operand graph;
    private IdBitmap? members;
    private long searches;

    public ContainsStage(ContainsStep step, Demand demand, QueryRun run)
        : base(demand, run)
    {
        this.run = run;
        var ends = step.Direction.EndsOf(step.Triple);
        cursor = run.RelationOf(step.Triple)?.Open(step.Direction, run.Data.ScopeOf(step.Graph));
        (key, value, graph) = (new(ends.Key, run.Terms), new(ends.Value, run.Terms), new(step.Graph.Column, run.Terms));
        values = ends.Key is Constant && step.Graph.Column is null ? ends.Value as Variable : null;
        searches = run.Data.Tuning.IsEager ? int.MaxValue : 0;
        Needs = demand.Reading(step.Triple.Variables | step.Graph.Variables);
    }

    protected override void Select(Batch input, BatchBuilder kept)
    {
        if (cursor is null)
        {
            return;
        }

        if (members is null && values is not null && (searches += input.Count) > SearchesPerBitmap)
        {
            ConsiderBitmap(cursor);
        }

        kept.Advance(members?.Select(input[values!].AsSpan(0, input.Count), kept.Free) ?? Search(input, cursor, kept.Free));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Search(Batch input, RelationCursor pairs, Span<int> kept)
    {
        key.Attach(input);
        value.Attach(input);
        graph.Attach(input);
        var count = 0;
        for (var row = 0; row < input.Count; row++)
        {
            pairs.OnlyGraph = graph[row];
            kept[count] = row;
            count += pairs.Contains(key[row], value[row]) ? 1 : 0;
        }

        return count;
    }

    private void ConsiderBitmap(RelationCursor pairs)
    {
        pairs.Cut(key[0]);
        var most = pairs.MostRows;
        if (most > ValuesPerSearch * searches)
        {
            return;
        }

        var lease = run.Memory.Open("a bitmap");
        if (most < Array.MaxLength && lease.TryHold(2 * sizeof(ulong) * most))
        {
            var all = GC.AllocateUninitializedArray<TermId>((int)most);
            members = IdBitmap.Of(all.AsSpan(0, pairs.Read([], all, [])));
        }

        members = lease.TryHold(members?.SizeInBytes ?? 0) ? members : null;
        values = members is null ? null : values;
    }
}
