using GraphEndpoint.Execution.Tables;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution;

/// <summary>CONSTRUCT: fills in the template for each solution, and gives each legal triple once.</summary>
internal sealed class Construction
{
    private readonly QueryRun run;

    /// <summary>Three for each triple of the template.</summary>
    private readonly Operand[] operands;

    /// <summary>By operand, which of the template's blank nodes it is, or -1.</summary>
    private readonly int[] blankNodeNumbers;
    private readonly TermId[] blankNodes;
    private readonly KeyTable triples = new(3);

    public Construction(Seq<TriplePattern> template, QueryRun run)
    {
        this.run = run;
        var atoms = template.SelectMany(triple => (Atom[])[triple.Subject, triple.Predicate, triple.Object]).ToList();
        var labels = atoms.Where(atom => atom is Constant { Term: BlankNode }).Distinct().ToList();
        blankNodeNumbers = [.. atoms.Select(atom => labels.IndexOf(atom))];
        blankNodes = new TermId[labels.Count];
        operands = [.. atoms.Select(atom => new Operand(atom, run.Terms))];
    }

    public IEnumerable<IdRows> Run(IEnumerable<Batch> solutions)
    {
        var columns = new TermId[3][];
        var given = 0;
        foreach (var batch in solutions)
        {
            Instantiate(batch);
            while (given < triples.Count)
            {
                var count = Math.Min(Batch.MaxRows, triples.Count - given);
                for (var position = 0; position < columns.Length; position++)
                {
                    var column = Batch.Reserve(ref columns[position]!, count);
                    for (var row = 0; row < count; row++)
                    {
                        column[row] = triples[given + row][position];
                    }
                }

                given += count;
                yield return new(columns, count);
            }
        }
    }

    private void Instantiate(Batch batch)
    {
        foreach (ref var operand in operands.AsSpan())
        {
            operand.Attach(batch);
        }

        for (var row = 0; row < batch.Count; row++)
        {
            foreach (ref var node in blankNodes.AsSpan())
            {
                node = run.Terms.CreateBlankNode();
            }

            for (var first = 0; first < operands.Length; first += 3)
            {
                var (subject, predicate, @object) = (IdOf(first, row), IdOf(first + 1, row), IdOf(first + 2, row));
                if (subject.Tag is TermTag.Iri or TermTag.BlankNode && predicate.Tag == TermTag.Iri && @object.IsBound)
                {
                    triples.FindOrAdd([subject, predicate, @object]);
                }
            }
        }
    }

    private TermId IdOf(int operand, int row) =>
        blankNodeNumbers[operand] < 0 ? operands[operand][row] : blankNodes[blankNodeNumbers[operand]];
}
