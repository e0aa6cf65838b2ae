using GraphEndpoint.Formats;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Verification;

/// <summary>A whole result in memory, in the shape of <see cref="QueryResult.ReadTerms"/>.</summary>
/// <param name="Kind">What the columns mean.</param>
/// <param name="Variables">The names of the columns of <see cref="ResultKind.Solutions"/>.</param>
/// <param name="Rows">Null is unbound. A true boolean has one empty row, a false one has none.</param>
internal sealed record Answer(ResultKind Kind, IReadOnlyList<string> Variables, IReadOnlyList<Term?[]> Rows)
{
    public static Answer Of(QueryResult result) => new(result.Kind, result.Variables, [.. result.ReadTerms()]);

    public static Answer OfTriples(IEnumerable<Quad> triples) =>
        new(ResultKind.Graph, [], [.. triples.Distinct().Select(Term?[] (each) => [each.Subject, each.Predicate, each.Object])]);

    public static Answer OfQuads(IEnumerable<Quad> quads) => new(
        ResultKind.Dataset,
        [],
        [.. quads.Distinct().Select(Term?[] (each) => [each.Subject, each.Predicate, each.Object, each.Graph])]);
}
