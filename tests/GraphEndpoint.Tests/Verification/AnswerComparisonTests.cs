using GraphEndpoint.Formats;
using GraphEndpoint.Terms;
using GraphEndpoint.Verification;

namespace GraphEndpoint.Tests.Verification;

public sealed class AnswerComparisonTests
{
    [Theory]
    [InlineData("x y; a b; c -", "x y; c -; a b")]
    [InlineData("x y; a b", "y x; b a")]
    [InlineData("x y; _1 _2; _2 a", "x y; _1 a; _2 _1")]
    [InlineData("x; _1; _1; _2", "x; _7; _8; _8")]
    public void Row_order_column_order_and_blank_node_labels_do_not_matter(string expected, string actual) =>
        Assert.Null(AnswerComparison.Difference(Table(expected), Table(actual)));

    [Theory]
    [InlineData("x; a; a", "x; a", "missing: ?x=<a>")]
    [InlineData("x; a; a; b", "x; a; b; b", "unexpected: ?x=<b>")]
    [InlineData("x; 1", "x; 01", "unexpected: ?x=\"01\"")]
    [InlineData("x; -", "x; _1", "missing: ?x=UNDEF")]
    [InlineData("x; a", "y; a", "expected the variables (?x), found (?y)")]
    [InlineData("x y; a b", "y x; a b", "missing: ?x=<a> ?y=<b>")]
    [InlineData("x; a; b; c; d; e; f; g", "x", "missing: 2 more")]
    [InlineData("x; _1; _2", "x; _1; _1", "blank nodes")]
    [InlineData("x y; _1 _1", "x y; _1 _2", "blank nodes")]
    public void A_difference_is_named(string expected, string actual, string message) =>
        Assert.Contains(message, AnswerComparison.Difference(Table(expected), Table(actual)));

    [Fact]
    public void Truth_values_and_kinds_are_compared()
    {
        var yes = new Answer(ResultKind.Boolean, [], [[]]);
        var no = new Answer(ResultKind.Boolean, [], []);
        Assert.Null(AnswerComparison.Difference(no, no));
        Assert.Equal("expected true, found false", AnswerComparison.Difference(yes, no));
        Assert.Contains("kind Boolean", AnswerComparison.Difference(no, Table("x")));
    }

    [Fact]
    public void Order_counts_when_asked_for_except_within_a_rank()
    {
        var expected = Table("x; a; b; c");
        Assert.Null(AnswerComparison.Difference(expected, expected, ordered: true));
        Assert.Contains("at row 2", AnswerComparison.Difference(expected, Table("x; a; c; b"), ordered: true));
        Assert.Null(AnswerComparison.Difference(expected, Table("x; b; a; c"), position => position / 2));
        Assert.Contains("order", AnswerComparison.Difference(expected, Table("x; a; c; b"), position => position / 2));
        Assert.Contains("order", AnswerComparison.Difference(Table("x; _1; _1; _2"), Table("x; _2; _1; _1"), ordered: true));
    }

    [Fact]
    public void Rings_that_colours_cannot_tell_apart_are_told_apart()
    {
        Assert.False(Isomorphism.Exists(Rows(Rings(6)), Rows(Rings(3, 3))));
        Assert.True(Isomorphism.Exists(Rows(Rings(3, 6, 3)), Rows(Rings(6, 3, 3))));
    }

    [Fact]
    public void Thousands_of_interchangeable_blank_nodes_need_no_search()
    {
        var star = Enumerable.Range(1, 5000).SelectMany(ray => new[] { (0, ray), (ray, -ray) }).ToArray();
        Assert.True(Isomorphism.Exists(Rows(star), Rows(star.Select(edge => (edge.Item1 + 7, edge.Item2 + 7)).Reverse())));
        Assert.False(Isomorphism.Exists(Rows(star), Rows([.. star[..^1], (5000, -1)])));
    }

    [Fact]
    public void The_search_agrees_with_trying_every_bijection()
    {
        const int Nodes = 4;
        var random = new Random(1);
        var bijections = Enumerable.Range(0, 1 << (2 * Nodes))
            .Select(code => Enumerable.Range(0, Nodes).Select(node => (code >> (2 * node)) % Nodes).ToArray())
            .Where(image => image.Distinct().Count() == Nodes).ToList();
        (int From, int To)[] Edges(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => (random.Next(Nodes), random.Next(Nodes))).Order()];

        for (var trial = 0; trial < 3000; trial++)
        {
            var (left, right) = (Edges(1 + (trial % 5)), Edges(1 + (trial % 5)));
            var exists = bijections.Any(map => left.Select(edge => (map[edge.From], map[edge.To])).Order().SequenceEqual(right));
            Assert.Equal(exists, Isomorphism.Exists(Rows(left), Rows(right)));
        }
    }

    private static IEnumerable<(int, int)> Rings(params int[] sizes) => sizes.SelectMany(
        (size, ring) => Enumerable.Range(0, size).Select(node => ((100 * ring) + node, (100 * ring) + ((node + 1) % size))));

    private static IEnumerable<Term?[]> Rows(IEnumerable<(int From, int To)> edges) =>
        edges.Select(Term?[] (edge) => [new BlankNode($"n{edge.From}"), new BlankNode($"n{edge.To}")]);

    /// <summary>A header and rows, separated by semicolons.</summary>
    private static Answer Table(string text)
    {
        var lines = Array.ConvertAll(text.Split("; "), line => line.Split(' '));
        return new(ResultKind.Solutions, lines[0], [.. lines.Skip(1).Select(line => Array.ConvertAll(line, Cell))]);
    }

    private static Term? Cell(string text) => text[0] switch
    {
        '-' => null,
        '_' => new BlankNode(text[1..]),
        >= '0' and <= '9' => new Literal(text, Xsd.Integer),
        _ => new Iri(text),
    };
}
