using System.Text;
using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Writing;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests.Formats.Writing;

/// <summary>Results made of listed terms, for testing writers without an engine.</summary>
internal sealed class ListedResults : ITermDecoder
{
    private readonly Dictionary<Term, TermId> ids = [];
    private readonly List<byte[]> keys = [];

    public static QueryResult Solutions(string[] variables, params IEnumerable<Term?[]> rows) =>
        Of(ResultKind.Solutions, variables, rows);

    public static QueryResult Boolean(bool answer) => Of(ResultKind.Boolean, [], answer ? [[]] : []);

    public static QueryResult Graph(params IEnumerable<Quad> triples) =>
        Of(ResultKind.Graph, [], triples.Select(triple => new[] { triple.Subject, triple.Predicate, triple.Object }));

    public static QueryResult Dataset(params IEnumerable<Quad> quads) =>
        Of(ResultKind.Dataset, [], quads.Select(quad => new[] { quad.Subject, quad.Predicate, quad.Object, quad.Graph }));

    public static string Write(QueryResult result, ResultFormat format)
    {
        using var output = new MemoryStream();
        ResultWriter.Write(result, format, output);
        return Encoding.UTF8.GetString(output.ToArray());
    }

    public TermKey Decode(TermId id) => new(keys[(int)id.Payload]);

    private static QueryResult Of(ResultKind kind, string[] variables, IEnumerable<Term?[]> rows)
    {
        var terms = new ListedResults();
        return new(kind, variables, rows.Chunk(7).Select(terms.Batch), terms)
        {
            Prefixes = new Dictionary<string, string> { ["ex"] = "http://example.org/" },
        };
    }

    private IdRows Batch(Term?[][] rows) =>
        new([.. rows[0].Select((_, column) => Array.ConvertAll(rows, row => IdOf(row[column])))], rows.Length);

    private TermId IdOf(Term? term)
    {
        if (term is null)
        {
            return TermId.Unbound;
        }

        if (!ids.TryGetValue(term, out var id))
        {
            keys.Add(TermKey.Encode(term));
            ids[term] = id = new TermId((TermTag)keys[^1][0], (ulong)keys.Count - 1);
        }

        return id;
    }
}
