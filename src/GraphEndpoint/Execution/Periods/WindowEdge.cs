using GraphEndpoint.Execution.Kernels;
using GraphEndpoint.Functions;
using GraphEndpoint.Planning.Periods;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage.Periods;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Periods;

/// <summary>The ticks around what one end of a window is in each row of a batch.</summary>
internal sealed class WindowEdge
{
    private readonly BatchExpression term;

    /// <summary>STR is left out of the expression, since a date need not be written to know the day that its text starts with.</summary>
    private readonly bool isText;
    private Cell[]? cells;
    private Batch? batch;

    public WindowEdge(Expression instant, QueryRun run)
    {
        isText = instant is Call { Function: Function.Str };
        term = new(isText ? instant.GetArguments()[0] : instant, run);
    }

    public void Attach(Batch input)
    {
        batch = input;
        term.Evaluate(input, Kernel.AllRows(input), Batch.Reserve(ref cells, input.Count));
    }

    public Period Around(int row)
    {
        var cell = cells![row];
        if (cell.TryGetId(out var id) && Ticks.IsInlineMoment(id))
        {
            return isText ? PeriodWindows.AroundTextOf(InlineValues.DecodeMoment(id)) : new(Ticks.OfInline(id), Ticks.OfInline(id));
        }

        var value = term.ValueOf(cell, batch!, row);
        return PeriodWindows.Around(isText ? TermFunctions.Str(value) : value);
    }
}
