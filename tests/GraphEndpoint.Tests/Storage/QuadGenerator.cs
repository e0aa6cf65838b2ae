using System.Globalization;
using GraphEndpoint.Formats;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests.Storage;

/// <summary>Random statements over so few terms that keys, pairs and whole statements repeat.</summary>
internal sealed class QuadGenerator(Random random, int nodes, int predicates, int graphs, bool useDefaultGraph)
{
    public static Iri Name(string kind, int number) => new($"http://example.org/{kind}/{number}");

    public static RdfSource SourceOf(IEnumerable<Quad> quads) => RdfSource.FromText(string.Join('\n', quads), RdfFormat.NQuads);

    public List<Quad> Next(int count) => [.. Enumerable.Range(0, count).Select(_ => NextQuad())];

    private Quad NextQuad()
    {
        var predicate = Skewed(predicates);

        // Some predicates stay in one graph, which cursors treat specially.
        var graph = predicate % 3 == 2 ? predicate % (graphs + 1) : Skewed(graphs + 1);
        var isDefault = graphs == 0 || (graph == 0 && useDefaultGraph);
        var subject = Name("node", Skewed(nodes));
        return new(subject, Name("predicate", predicate), NextObject(), isDefault ? null : Name("graph", graph));
    }

    private Term NextObject()
    {
        var number = Skewed(nodes);
        var text = number.ToString(CultureInfo.InvariantCulture);
        return random.Next(12) switch
        {
            0 => Literal.Of(number - 3L),
            1 => Literal.Of((long)number << 45),
            2 => new Literal("0" + text, Xsd.Integer),
            3 => new Literal(new string('é', number % 150)),
            4 => Literal.WithLanguage(text, "en"),
            5 => Literal.Of(number % 2 == 0),
            _ => Name("node", number),
        };
    }

    private int Skewed(int count) => (int)(count * Math.Pow(random.NextDouble(), 3));
}
