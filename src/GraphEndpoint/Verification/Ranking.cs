using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Verification;

/// <summary>The solution modifiers at the top of a query or subquery, from the last applied to the first.</summary>
internal sealed record Modifiers(Slice? Slice, bool IsDistinct, Seq<SortKey> Keys, Operator Input)
{
    public static Modifiers Of(Operator body)
    {
        var slice = body as Slice;
        body = slice?.Input ?? body;
        var distinct = body as Distinct;
        body = distinct?.Input ?? body;
        body = (body as Project)?.Input ?? body;
        var order = body as OrderBy;
        return new(slice, distinct is not null, order?.Keys ?? [], order?.Input ?? body);
    }
}

/// <summary>Shows where ORDER BY leaves the order open, which the answer alone does not if a key is not selected.</summary>
/// <param name="Rows">The rows of a SELECT before LIMIT and OFFSET.</param>
/// <param name="Ranks">One for each row, shared where the sort keys tie. Without keys, all tie.</param>
/// <param name="Start">The position of the first row in the slice.</param>
/// <param name="Count">The number of rows in the slice.</param>
internal sealed record Ranking(List<Term?[]> Rows, List<int> Ranks, int Start, int Count)
{
    public List<int> RanksInSlice => Ranks.GetRange(Start, Count);

    /// <summary>Whether the slice takes only some of a run of tied rows that are not all the same.</summary>
    public bool CutsThroughTies => Count > 0 && (IsInsideTies(Start) || IsInsideTies(Start + Count));

    /// <param name="query">A lowered query. Of any but a SELECT, the rows hold the variables that the result reads.</param>
    /// <param name="evaluate">The reference evaluator.</param>
    /// <param name="isReliable">The keys count up to the first that fails this.</param>
    public static Ranking Of(QueryModel query, Func<QueryModel, Answer> evaluate, Func<SortKey, bool>? isReliable = null)
    {
        var modifiers = Modifiers.Of(query.Body);
        var header = query.Result is SelectResult select ? select.Header : query.Result.Reads.ToSeq();
        var keys = modifiers.Keys.TakeWhile(isReliable ?? (_ => true)).ToSeq();
        var width = header.Count;
        var sorted = evaluate(WithKeysSelected(query with { Body = modifiers.Input }, header, keys)).Rows;
        var rows = (modifiers.IsDistinct ? sorted.DistinctBy(row => row[..width].ToSeq()) : sorted).ToList();

        var ranks = new List<int>();
        for (var position = 0; position < rows.Count; position++)
        {
            ranks.Add(position > 0 && AreTied(rows[position - 1][width..], rows[position][width..]) ? ranks[^1] : position);
        }

        var start = (int)Math.Min(modifiers.Slice?.Offset ?? 0, rows.Count);
        var count = (int)Math.Min(modifiers.Slice?.Limit ?? long.MaxValue, rows.Count - start);
        return new(rows.ConvertAll(row => row[..width]), ranks, start, count);
    }

    private static QueryModel WithKeysSelected(QueryModel query, Seq<Variable> header, Seq<SortKey> keys)
    {
        var variables = new VariableFactory(query.VariableCount);
        var input = query.Body;
        foreach (var key in keys)
        {
            header = [.. header, variables.Create("key")];
            input = new Extend(input, header[^1], key.Expression);
        }

        return query with
        {
            Result = new SelectResult(header),
            Body = keys.IsEmpty ? input : new OrderBy(input, keys),
            VariableCount = variables.Count,
        };
    }

    /// <summary>SPARQL orders neither two spellings of one value nor two blank nodes, whatever keys come after those.</summary>
    private static bool AreTied(Term?[] left, Term?[] right) => left.Zip(right)
        .TakeWhile(pair => pair is not (BlankNode, BlankNode))
        .All(pair => ValueOrder.CompareKeys(Value.Of(pair.First), Value.Of(pair.Second)) == 0);

    private bool IsInsideTies(int cut) => cut > 0 && cut < Rows.Count && Ranks[cut - 1] == Ranks[cut]
        && Rows.Where((_, position) => Ranks[position] == Ranks[cut]).Any(row => !row.SequenceEqual(Rows[cut]));
}
