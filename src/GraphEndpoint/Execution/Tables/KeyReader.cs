using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Tables;

/// <summary>Reads some columns of a batch row by row, as keys for a <see cref="KeyTable"/>.</summary>
internal sealed class KeyReader(IReadOnlyList<Variable> variables)
{
    private readonly TermId[][] columns = new TermId[variables.Count][];
    private readonly TermId[] key = new TermId[variables.Count];

    public TermId[][] Columns => columns;

    /// <summary>The key of a row, valid until the next is read.</summary>
    public ReadOnlySpan<TermId> this[int row]
    {
        get
        {
            for (var index = 0; index < key.Length; index++)
            {
                key[index] = columns[index][row];
            }

            return key;
        }
    }

    public void Attach(Batch batch)
    {
        for (var index = 0; index < columns.Length; index++)
        {
            columns[index] = batch[variables[index]];
        }
    }
}
