using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Reading;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;
using static GraphEndpoint.Tests.Formats.Reading.Documents;

namespace GraphEndpoint.Tests.Formats.Reading;

public class RdfReaderTests
{
    private const int LineCount = 60_000;

    [Theory]
    [InlineData("nt")]
    [InlineData("ttl")]
    public void Threads_deliver_each_statement_once_and_keep_blank_nodes_apart(string extension)
    {
        var text = string.Join('\n', Lines());
        QuadList[] sinks = [new(), new(), new()];
        long bytes = 0;
        var source = Piped(text, $"x.{extension}");
        RdfReader.Read([source, source], sinks, firstScope: 7, count => Interlocked.Add(ref bytes, count));

        var expected = Lines().SelectMany(line => new[] { line.Replace("_:", "_:b7_"), line.Replace("_:", "_:b8_") });
        Assert.Equal(expected.Order(), sinks.SelectMany(sink => sink.Quads).Select(quad => quad.ToString()).Order());
        Assert.Equal(2 * text.Length, bytes);
    }

    [Theory]
    [InlineData("nt", "\n")]
    [InlineData("nt", "\r\n")]
    [InlineData("nt", "\r")]
    [InlineData("ttl", "\r\n")]
    public void The_first_error_of_the_first_source_is_reported(string extension, string lineBreak)
    {
        var lines = Lines().Select((line, index) => index >= 40_000 ? "  ?" + line : line);
        RdfSource[] sources = [Piped(string.Join(lineBreak, lines), $"first.{extension}"), Piped("?", "second.nt")];
        QuadList[] sinks = [new(), new(), new(), new()];

        var error = Assert.Throws<SyntaxException>(() => RdfReader.Read(sources, sinks, 0));
        Assert.StartsWith($"first.{extension}:40001:3: ", error.Message);
    }

    [Fact]
    public void A_line_break_cut_between_two_chunks_counts_once() =>
        Assert.StartsWith("300001:1:", ErrorOf(" " + Repeat("\r\n", 300_000) + "?", "nt"));

    [Theory]
    [InlineData("nt")]
    [InlineData("ttl")]
    [InlineData("n3")]
    public void The_exception_of_a_sink_comes_out_as_it_is(string extension)
    {
        var failure = new IOException("disk full");
        var sink = new ActingSink(() => throw failure);
        var source = Piped(string.Join('\n', Lines()), $"x.{extension}");
        Assert.Same(failure, Record.Exception(() => RdfReader.Read([source], [sink, sink], 0)));
    }

    [Fact]
    public void Cancelling_stops_the_reading()
    {
        using var cancellation = new CancellationTokenSource();
        var sink = new ActingSink(cancellation.Cancel);
        var source = Piped(string.Join('\n', Lines()), "x.nt");
        Assert.Throws<OperationCanceledException>(() => RdfReader.Read([source], [sink], 0, null, cancellation.Token));
        Assert.InRange(sink.Count, 1, LineCount / 2);
    }

    [Theory]
    [InlineData("nt", "_:s <a:p> \"a\\n\"@en .\n<a:s> <a:p> \"1\"^^<a:t> .\n")]
    [InlineData("ttl", ":s a [ :p (1 'a'@en <x>) ], _:b .\n")]
    public void Nothing_is_allocated_for_a_statement(string extension, string statements)
    {
        var prologue = extension == "ttl" ? "BASE <http://h/> PREFIX : <a:> " : "";
        var source = Piped(prologue + Repeat(statements, 200_000), $"x.{extension}");
        var sink = new ActingSink(() => { });
        var before = GC.GetAllocatedBytesForCurrentThread();
        RdfReader.Read([source], [sink], 0);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 * sink.Count);
    }

    [SharedTheory]
    [InlineData("geo/countries.ttl.gz", 2_164)]
    [InlineData("rdf/mondial-europe.ttl.gz", 64_566)]
    [InlineData("rdf/mondial-meta.rdf", 758)]
    [InlineData("rdf/qudt-units.ttl.gz", 60_457)]
    public void Reads_published_data(string file, int triples) => Assert.Equal(triples, TriplesOf(file).Count);

    [SharedTheory]
    [InlineData("jsonld")]
    [InlineData("rdf")]
    [InlineData("nq")]
    public void Every_syntax_of_one_vocabulary_gives_the_same_triples(string extension) =>
        Assert.True(TriplesOf("versions/schemaorg-30.0.ttl.gz").SetEquals(TriplesOf($"rdf/schemaorg-30.0.{extension}.gz")));

    private static HashSet<Quad> TriplesOf(string file)
    {
        var quads = RdfReader.ReadAll(RdfSource.FromFile(Path.Combine(Folders.Shared, "data", file)));
        return [.. quads.Select(quad => quad with { Graph = null })];
    }

    private static IEnumerable<string> Lines() => Enumerable.Range(0, LineCount).Select(index => $"_:s <a:p> <a:{index}> .");

    private sealed class ActingSink(Action action) : IQuadSink
    {
        public int Count { get; private set; }

        public void Add(
            ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph)
        {
            Count++;
            action();
        }
    }
}
