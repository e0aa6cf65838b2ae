using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution;

/// <summary>A constant's id, or a variable's column in the current batch.</summary>
internal struct Operand
{
    private readonly Variable? variable;
    private readonly TermId constant;
    private TermId[]? column;

    /// <summary>Without an atom, the operand is always unbound.</summary>
    public Operand(Atom? atom, TermTable terms)
    {
        variable = atom as Variable;
        constant = atom is Constant { Term: var term } ? terms.IdOf(term) : TermId.Unbound;
    }

    public readonly TermId this[int row] => column is null ? constant : column[row];

    /// <summary>Subject, predicate, object and graph, as the rows come into a match.</summary>
    public static Operand[] OfPositions(MatchStep step, TermTable terms) => Array.ConvertAll(
        (Atom?[])[step.Triple.Subject, step.Triple.Predicate, step.Triple.Object, step.Graph.Column],
        atom => new Operand(atom is Variable variable && step.Fresh.Contains(variable) ? null : atom, terms));

    public static void Attach(Operand[] operands, Batch batch)
    {
        foreach (ref var operand in operands.AsSpan())
        {
            operand.Attach(batch);
        }
    }

    public void Attach(Batch batch) => column = variable is null ? null : batch.Columns[variable.Index];
}
