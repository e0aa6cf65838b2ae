using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests.Storage;

/// <summary>Writes statements that are given as objects.</summary>
internal static class StoreChanges
{
    public static Quad Numbered(int number, string predicate = "p") =>
        new(QuadGenerator.Name("node", number), new Iri($"urn:{predicate}"), new Literal($"value {number}"));

    public static List<Quad> Numbered(Range range) =>
        [.. Enumerable.Range(range.Start.Value, range.End.Value - range.Start.Value).Select(number => Numbered(number))];

    public static CommitReport Insert(this Store store, params IEnumerable<Quad> quads) =>
        store.Write(transaction => transaction.Change([], quads));

    public static CommitReport Delete(this Store store, params IEnumerable<Quad> quads) =>
        store.Write(transaction => transaction.Change(quads, []));

    public static void Change(this Transaction transaction, IEnumerable<Quad> deletions, IEnumerable<Quad> insertions)
    {
        // Insertions are given first, yet must be made last.
        using var changes = transaction.Begin();
        foreach (var quad in insertions)
        {
            changes.Insert(KeyOf(quad.Subject), KeyOf(quad.Predicate), KeyOf(quad.Object), KeyOf(quad.Graph));
        }

        foreach (var quad in deletions)
        {
            changes.Delete(KeyOf(quad.Subject), KeyOf(quad.Predicate), KeyOf(quad.Object), KeyOf(quad.Graph));
        }

        changes.Apply();
    }

    private static TermKey KeyOf(Term? term) => term is null ? default : new(TermKey.Encode(term));
}
