using GraphEndpoint.Execution.Expressions;
using GraphEndpoint.Execution.Spilling;
using GraphEndpoint.Functions;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Tables;

/// <summary>One aggregate's progress in all the groups of a table.</summary>
internal sealed class AggregateState(Aggregate aggregate, Seq<Evaluator> arguments, QueryRun run) : IDisposable
{
    private static readonly Value Present = Value.Of(true);

    private readonly Accumulator accumulator = Accumulator.Create(aggregate);
    private readonly QueryMemory.Lease? text = aggregate.Function == AggregateFunction.GroupConcat ? run.Memory.Open("GROUP_CONCAT") : null;

    /// <summary>For DISTINCT, the arguments seen, each with its group in front.</summary>
    private readonly SeenKeys? seen = aggregate.Distinct ? new(arguments.Count + 1, run) : null;
    private readonly TermId[] key = new TermId[arguments.Count + 1];

    /// <summary>About what the state of one group takes, with room for its array to double.</summary>
    public int BytesPerGroup => aggregate.Function is AggregateFunction.Count or AggregateFunction.CountRows ? 16 : 128;

    public void Add(Batch batch, ReadOnlySpan<int> groupOfRow)
    {
        for (var row = 0; row < groupOfRow.Length; row++)
        {
            if (groupOfRow[row] == KeyTable.Absent)
            {
                continue;
            }

            if (seen is null)
            {
                Accumulate(groupOfRow[row], ValueOf(batch, row));
            }
            else if (seen.TryAdd(KeyOf(batch, row, groupOfRow[row])))
            {
                AddKey(key);
            }
        }
    }

    /// <summary>To be called after the last row.</summary>
    public void Finish()
    {
        foreach (var postponed in seen?.Postponed() ?? [])
        {
            AddKey(postponed);
        }

        seen?.Dispose();
    }

    public TermId ResultOf(int group) => run.Values.IdOf(accumulator.Result(group));

    public void Dispose()
    {
        seen?.Dispose();
        text?.Dispose();
    }

    private void Accumulate(int group, in Value value)
    {
        text?.HoldMore(value.IsError ? 0 : sizeof(char) * ((long)value.Text.Length + aggregate.Separator.Length));
        accumulator.Add(group, value);
    }

    /// <summary>Counting needs no term decoded.</summary>
    private Value ValueOf(Batch batch, int row) => aggregate.Function switch
    {
        AggregateFunction.CountRows => Present,
        AggregateFunction.Count => arguments[0].HasValue(batch, row) ? Present : Value.Error,
        _ => arguments[0].Evaluate(batch, row),
    };

    private void AddKey(TermId[] groupAndArguments) => Accumulate((int)groupAndArguments[0].Bits, aggregate.Function switch
    {
        AggregateFunction.CountRows => Present,
        AggregateFunction.Count => groupAndArguments[1].IsBound ? Present : Value.Error,
        _ => run.Values.ValueOf(groupAndArguments[1]),
    });

    private TermId[] KeyOf(Batch batch, int row, int group)
    {
        key[0] = new TermId((ulong)group);
        for (var index = 0; index < arguments.Count; index++)
        {
            key[index + 1] = arguments[index].EvaluateId(batch, row);
        }

        return key;
    }
}
