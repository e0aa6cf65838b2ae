using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Stages;

/// <summary>Numbers the rows that go into a nested pipeline, and notes those of which something came out.</summary>
internal sealed class RowMarks(Variable column, int width)
{
    private static readonly TermId[] Numbers = [.. Enumerable.Range(0, Batch.MaxRows).Select(row => new TermId((ulong)row))];

    private readonly Batch numbered = new(width);
    private bool[]? marks;

    public bool this[int row] => marks![row];

    /// <summary>The number of rows not yet marked.</summary>
    public int Unmarked { get; private set; }

    /// <summary>Clears the marks, and returns the rows with their numbers.</summary>
    public IEnumerable<Batch> Number(Batch input)
    {
        Batch.Reserve(ref marks, input.Count).AsSpan(0, input.Count).Clear();
        Unmarked = input.Count;
        return [numbered.Share(input).With(column, Numbers)];
    }

    public void Mark(Batch output)
    {
        foreach (var number in output[column].AsSpan(0, output.Count))
        {
            ref var mark = ref marks![number.Bits];
            Unmarked -= mark ? 0 : 1;
            mark = true;
        }
    }

    /// <summary>Whether a row inside the pipeline descends from a marked one.</summary>
    public bool IsMarked(Batch inner, int row) => marks![inner[column][row].Bits];

    public void AddRows(int count, bool marked, BatchBuilder target)
    {
        target.Start(count);
        for (var row = 0; row < count; row++)
        {
            if (marks![row] == marked)
            {
                target.Add(row);
            }
        }
    }
}
