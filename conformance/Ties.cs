using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using GraphEndpoint.Verification;

namespace GraphEndpoint.Conformance;

/// <summary>Finds where ORDER BY leaves the order open, which the answer alone does not show if a key is not selected.</summary>
internal static class Ties
{
    /// <summary>A rank for each position of the answer, shared where the sort keys tie; null without ORDER BY.</summary>
    public static List<int>? Ranks(QueryModel query, ReferenceEvaluator evaluator)
    {
        var slice = query.Body as Slice;
        var body = slice?.Input ?? query.Body;
        var distinct = body as Distinct;
        body = distinct?.Input ?? body;
        if (query.Result is not SelectResult select || ((body as Project)?.Input ?? body) is not OrderBy orderBy)
        {
            return null;
        }

        var width = select.Header.Count;
        IEnumerable<Term?[]> rows = evaluator.Evaluate(WithKeysSelected(query, select, orderBy)).Rows;
        if (distinct is not null)
        {
            rows = rows.DistinctBy(row => row[..width].ToSeq());
        }

        var keys = rows.Skip(int.CreateSaturating(slice?.Offset ?? 0)).Select(row => row[width..]).ToList();
        var ranks = new List<int>();
        for (var position = 0; position < keys.Count; position++)
        {
            var isTied = position > 0 && keys[position - 1].Zip(keys[position], AreTied).All(tied => tied);
            ranks.Add(isTied ? ranks[^1] : position);
        }

        return ranks;
    }

    private static QueryModel WithKeysSelected(QueryModel query, SelectResult select, OrderBy orderBy)
    {
        var variables = new VariableFactory(query.VariableCount);
        var input = orderBy.Input;
        var header = select.Header.ToList();
        foreach (var key in orderBy.Keys)
        {
            header.Add(variables.Create($"sort_key_{header.Count}"));
            input = new Extend(input, header[^1], key.Expression);
        }

        return query with
        {
            Result = new SelectResult(header.ToSeq()),
            Body = orderBy with { Input = input },
            VariableCount = variables.Count,
        };
    }

    /// <summary>SPARQL orders neither two blank nodes nor two spellings of one number.</summary>
    private static bool AreTied(Term? left, Term? right) =>
        (left, right) is (BlankNode, BlankNode) || Spelling.Normalize(left) == Spelling.Normalize(right);
}
