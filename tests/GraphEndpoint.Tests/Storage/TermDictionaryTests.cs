using System.Text;
using GraphEndpoint.Formats;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests.Storage;

public sealed class TermDictionaryTests : IDisposable
{
    private static readonly Iri Node = new("urn:node");
    private readonly Store store = Store.CreateTemporary();

    public void Dispose() => store.Dispose();

    [Fact]
    public void Keys_with_shared_prefixes_and_zero_bytes_are_sorted_found_and_decoded()
    {
        var random = new Random(3);
        var texts = Enumerable.Range(0, 6000)
            .Select(_ => new string('x', 70 * random.Next(3)) + new string(random.GetItems("\0\0\0aé".AsSpan(), random.Next(18))))
            .Append(new string('y', 200_000)).Distinct().ToArray();
        var (present, absent) = (texts[500..], texts[..500]);
        Load(present.Select(text => new Literal(text)));

        using var snapshot = store.Acquire();
        var decoder = snapshot.Dictionary.CreateDecoder();
        var ids = present.Select(text => snapshot.IdOf(new Literal(text))).Order();
        Assert.True(snapshot.Dictionary.IsSorted);
        Assert.Equal(present.Length + 1, snapshot.Dictionary.Count);
        Assert.Equal(present.Order(StringComparer.Ordinal), ids.Select(id => Encoding.UTF8.GetString(decoder.Decode(id).Text)));
        Assert.All(absent, text => Assert.Equal(TermId.Unbound, snapshot.IdOf(new Literal(text))));
    }

    [Fact]
    public void Ids_stay_the_same_when_terms_are_added()
    {
        Load([new Literal("m")]);
        using var before = store.Acquire();
        Load([new Literal("a"), new Literal("m"), new Literal("z")]);
        using var after = store.Acquire();

        Assert.Equal(before.IdOf(new Literal("m")), after.IdOf(new Literal("m")));
        Assert.Equal(4, after.Dictionary.Count);
        Assert.False(after.Dictionary.IsSorted);
    }

    [Fact]
    public void Inline_values_are_found_and_decoded_without_being_stored()
    {
        Load([Literal.Of(1)]);
        using var snapshot = store.Acquire();

        Assert.Equal(1, snapshot.Dictionary.Count);
        Assert.Equal(Literal.Of(2), snapshot.Dictionary.CreateDecoder().Decode(snapshot.IdOf(Literal.Of(2))).ToTerm());
    }

    [Fact]
    public void An_id_that_is_not_stored_is_not_decoded()
    {
        Load([Node]);
        using var snapshot = store.Acquire();

        Assert.Throws<ArgumentOutOfRangeException>(
            () => snapshot.Dictionary.CreateDecoder().Decode(new(TermTag.Iri, 1)).ToTerm());
    }

    [Fact]
    public void Blank_nodes_of_different_sources_and_loads_are_different()
    {
        var source = RdfSource.FromText("_:a <urn:p> _:a .", RdfFormat.NTriples);
        store.Load([source, source]);
        store.Load([source]);

        Assert.Equal(3, store.Quads().Count(quad => quad.Subject == quad.Object));
    }

    private void Load(IEnumerable<Term> terms) =>
        store.Load([QuadGenerator.SourceOf(terms.Select(term => new Quad(Node, Node, term)))]);
}
