using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution;

/// <summary>Where a <see cref="TripleCursor"/> puts the positions that are wanted.</summary>
/// <param name="wanted">Whether subject, predicate, object and graph are.</param>
internal sealed class TripleBuffers(params bool[] wanted)
{
    public const int Positions = 4;

    private readonly TermId[]?[] columns = new TermId[Positions][];
    private TermId[]? scratch;
    private int capacity;

    public TermId[]? Subjects => columns[0];

    public TermId[]? Predicates => columns[1];

    public TermId[]? Objects => columns[2];

    public TermId[]? Graphs => columns[3];

    /// <summary>Takes the values of a cut that only needs to be counted.</summary>
    public TermId[] Scratch => Batch.Reserve(ref scratch, capacity);

    public TermId[]? this[int position] => columns[position];

    public TripleBuffers Reserve(int rows)
    {
        capacity = rows;
        for (var position = 0; position < Positions; position++)
        {
            if (wanted[position])
            {
                Batch.Reserve(ref columns[position], rows);
            }
        }

        return this;
    }

    public void CopyRow(int from, int to)
    {
        foreach (var column in columns)
        {
            column?[to] = column[from];
        }
    }
}
