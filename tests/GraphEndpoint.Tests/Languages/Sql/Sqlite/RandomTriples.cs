using GraphEndpoint.Terms;
using GraphEndpoint.Verification.Fuzzing;

namespace GraphEndpoint.Tests.Languages.Sql.Sqlite;

/// <summary>A small RDF graph of IRIs, plain strings and integers, and the relations that it stands for.</summary>
/// <remarks>We compare a term with a string by its text, and with a vertex by IRI. SQLite cannot, so here no such pair is equal.</remarks>
internal sealed class RandomTriples(Dice dice)
{
    private static readonly Iri Label = new("http://www.w3.org/2000/01/rdf-schema#label");
    private static readonly Iri[] Nodes = [.. "abcde".Select(letter => new Iri($"http://example.org/{letter}"))];
    private static readonly Iri[] Predicates = [Nodes[^1], new("http://example.org/p"), new("http://example.org/q"), Label];
    private static readonly string[] Texts = [.. Words.All.Where(word => !word.All(char.IsAsciiDigit))];

    private readonly List<(object S, object P, object O)> triples = [.. dice.Several(8, 24, () => Triple(dice)).Distinct()];

    /// <summary>All that may occur, in order.</summary>
    public static List<Iri> Iris { get; } = [.. Nodes.Union(Predicates)];

    public static IReadOnlyList<long> Integers { get; } = [-70_001, 90_001, 90_007, 100_003];

    public string Text => string.Concat(triples.Select(each => $"{Write(each.S)} {Write(each.P)} {Write(each.O)} .\n"));

    public IEnumerable<Table> Tables(string graph)
    {
        Table Pairs(string name, Column[] columns, IEnumerable<(object, object)> pairs) =>
            new(graph, name, columns, [.. pairs.Select(object[] (pair) => [pair.Item1, pair.Item2])]);

        Column[] ends = [new("V1", Kind.Iri), new("V2", Kind.Mixed)];
        var edges = triples.ConvertAll(each => (each.S, each.O));
        var labels = triples.Where(each => Label.Equals(each.P)).Select(each => (each.S, each.O));
        yield return Pairs("ADJACENCY", ends, edges);
        yield return Pairs("REACHABILITY", ends, Closure.Of(edges));
        yield return Pairs("LABEL", [new("V", Kind.Iri), new("LABEL", Kind.Text)], labels);

        Column[] places = [new("S", Kind.Iri), new("P", Kind.Iri), new("O", Kind.Mixed)];
        yield return new(graph, "TRIPLES", places, triples.ConvertAll(object[] (each) => [each.S, each.P, each.O]));
    }

    private static (object, object, object) Triple(Dice dice)
    {
        var predicate = dice.Pick(Predicates);
        var word = dice.Pick(Texts);
        var value = predicate == Label ? word : dice.Pick<object>(word, dice.Pick(Integers), dice.Pick(Nodes), dice.Pick(Nodes));
        return (dice.Pick(Nodes), predicate, value);
    }

    private static string Write(object value) => value switch
    {
        Iri iri => $"<{iri.Value}>",
        string text => Literal.Quote(text),
        _ => $"{value}",
    };
}
