using GraphEndpoint.Execution.Expressions;
using GraphEndpoint.Execution.Tables;
using GraphEndpoint.Functions;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Stages;

/// <summary>Hash aggregation: numbers each row's group, then feeds one aggregate after the other.</summary>
internal sealed class GroupStage : Stage
{
    private readonly QueryRun run;
    private readonly Seq<Variable> keys;
    private readonly Seq<Aggregate> aggregates;
    private readonly Seq<Seq<Evaluator>> arguments;

    public GroupStage(GroupStep step, Demand demand, QueryRun run)
    {
        this.run = run;
        keys = step.Keys;
        aggregates = step.Aggregates.Keep(aggregate => demand.Variables.Contains(aggregate.Result));
        arguments = aggregates.Map(aggregate => aggregate.Arguments.Map(argument => EvaluatorCompiler.Compile(argument, run)));
        var read = aggregates.SelectMany(aggregate => aggregate.Arguments).SelectMany(argument => argument.Variables);
        Needs = new(VariableSet.Of(keys.Concat(read)));
    }

    public override IEnumerable<Batch> Run(IEnumerable<Batch> input)
    {
        var groups = new KeyTable(keys.Count);
        var states = aggregates.Select((aggregate, index) => new AggregateState(aggregate, arguments[index])).ToArray();
        Consume(input, groups, states);

        var output = new Batch(run.Width);
        for (var start = 0; start < groups.Count; start += Batch.MaxRows)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            output.Count = Math.Min(Batch.MaxRows, groups.Count - start);
            for (var key = 0; key < keys.Count; key++)
            {
                Fill(output, keys[key], row => groups[start + row][key]);
            }

            for (var index = 0; index < states.Length; index++)
            {
                Fill(output, aggregates[index].Result, row => run.Values.IdOf(states[index].Accumulator.Result(start + row)));
            }

            yield return output;
        }
    }

    private static void Fill(Batch output, Variable variable, Func<int, TermId> valueOf)
    {
        var column = Batch.Reserve(ref output.Columns[variable.Index], output.Count);
        for (var row = 0; row < output.Count; row++)
        {
            column[row] = valueOf(row);
        }
    }

    private void Consume(IEnumerable<Batch> input, KeyTable groups, AggregateState[] states)
    {
        if (keys.IsEmpty)
        {
            groups.FindOrAdd([]);
        }

        var reader = new KeyReader(keys);
        int[]? buffer = null;
        foreach (var batch in input)
        {
            reader.Attach(batch);
            var groupOfRow = Batch.Reserve(ref buffer, batch.Count).AsSpan(0, batch.Count);
            for (var row = 0; row < groupOfRow.Length; row++)
            {
                groupOfRow[row] = keys.IsEmpty ? 0 : groups.FindOrAdd(reader[row]);
            }

            foreach (var state in states)
            {
                state.Add(batch, groupOfRow);
            }
        }
    }

    private sealed class AggregateState(Aggregate aggregate, Seq<Evaluator> arguments)
    {
        private static readonly Value Present = Value.Of(true);

        /// <summary>For DISTINCT, the arguments seen, each with its group in front.</summary>
        private readonly KeyTable? seen = aggregate.Distinct ? new(arguments.Count + 1) : null;
        private readonly TermId[] key = new TermId[arguments.Count + 1];

        public Accumulator Accumulator { get; } = Accumulator.Create(aggregate);

        public void Add(Batch batch, ReadOnlySpan<int> groupOfRow)
        {
            for (var row = 0; row < groupOfRow.Length; row++)
            {
                if (seen is null)
                {
                    Accumulator.Add(groupOfRow[row], ValueOf(batch, row));
                }
                else if (IsNew(batch, row, groupOfRow[row]))
                {
                    Accumulator.Add(groupOfRow[row], ValueOfKey());
                }
            }
        }

        /// <summary>Counting needs no term decoded.</summary>
        private Value ValueOf(Batch batch, int row) => aggregate.Function switch
        {
            AggregateFunction.CountRows => Present,
            AggregateFunction.Count => arguments[0].HasValue(batch, row) ? Present : Value.Error,
            _ => arguments[0].Evaluate(batch, row),
        };

        private Value ValueOfKey() => aggregate.Function switch
        {
            AggregateFunction.CountRows => Present,
            AggregateFunction.Count => key[1].IsBound ? Present : Value.Error,
            _ => arguments[0].Values.ValueOf(key[1]),
        };

        private bool IsNew(Batch batch, int row, int group)
        {
            key[0] = new TermId((ulong)group);
            for (var index = 0; index < arguments.Count; index++)
            {
                key[index + 1] = arguments[index].EvaluateId(batch, row);
            }

            return seen!.TryAdd(key);
        }
    }
}
