using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests.Storage;

/// <summary>Asserts that everything a snapshot can be asked agrees with a plain set of statements.</summary>
internal sealed class ModelCheck(Snapshot snapshot, HashSet<Quad> model, Random random)
{
    private static readonly TermId[] Strangers =
        [TermId.Unbound, new(TermTag.Iri, TermId.LocalFlag), new(TermTag.BlankNode, 0), new(ulong.MaxValue)];

    private readonly List<(TermId Predicate, CursorRow Row)> statements =
    [
        .. model.Select(quad => (
            snapshot.IdOf(quad.Predicate),
            new CursorRow(snapshot.IdOf(quad.Subject), snapshot.IdOf(quad.Object), snapshot.IdOf(quad.Graph)))),
    ];

    /// <summary>Ids of terms whose statements may have been deleted, which must then match nothing.</summary>
    public IReadOnlyList<TermId> Former { get; init; } = [];

    public void Run()
    {
        Assert.True(model.SetEquals(snapshot.Quads()));
        CheckDictionary();
        CheckCounts();
        CheckGraphs();
        foreach (var direction in Enum.GetValues<Direction>())
        {
            var oriented = statements.Select(item => (item.Predicate, Row: Orient(item.Row, direction))).ToList();
            CheckPredicates(direction, oriented.ToLookup(item => item.Row.Key, item => item.Predicate));
            foreach (var rows in oriented.GroupBy(item => item.Predicate, item => item.Row).Take(6))
            {
                var sorted = rows.OrderBy(row => (row.Key, row.Value, row.Graph)).ToList();
                CheckRelation(snapshot.FindRelation(rows.Key)!, direction, sorted);
            }
        }
    }

    private static CursorRow Orient(CursorRow row, Direction direction) =>
        direction == Direction.Forward ? row : new(row.Value, row.Key, row.Graph);

    private static void AssertSame<T>(IEnumerable<T> expected, IEnumerable<T> actual)
    {
        // The comparison that explains a difference is slow, so it only runs when there is one.
        if (!expected.SequenceEqual(actual))
        {
            Assert.Equal(expected, actual);
        }
    }

    private void CheckDictionary()
    {
        var decoder = snapshot.Dictionary.CreateDecoder();
        var sorted = statements.Select(item => item.Row.Value).Distinct()
            .Where(id => !id.IsInline && (long)id.Payload < snapshot.Dictionary.SortedCount)
            .Order().Select(id => decoder.Decode(id).Bytes.ToArray()).ToList();
        Assert.True(sorted.Zip(sorted.Skip(1)).All(pair => pair.First.AsSpan().SequenceCompareTo(pair.Second) < 0));
    }

    private void CheckCounts()
    {
        Assert.Equal(model.Count, snapshot.Count);
        Assert.Equal(model.Count(quad => quad.Graph is null), snapshot.DefaultGraphCount);
        Assert.Equal(model.DistinctBy(quad => quad.Subject).Count(), snapshot.DistinctSubjects);
        Assert.Equal(model.DistinctBy(quad => quad.Object).Count(), snapshot.DistinctObjects);
        AssertSame(
            statements.GroupBy(item => item.Predicate, item => item.Row).OrderBy(rows => rows.Key).Select(rows => (
                rows.Key,
                rows.LongCount(),
                rows.DistinctBy(row => row.Key).LongCount(),
                rows.DistinctBy(row => row.Value).LongCount())),
            snapshot.Relations.Select(relation =>
                (relation.Predicate, relation.Count, relation.DistinctSubjects, relation.DistinctObjects)));
        Assert.All(Strangers, id => Assert.Null(snapshot.FindRelation(id)));
    }

    private void CheckGraphs()
    {
        var graphs = statements.Where(item => item.Row.Graph.IsBound).ToLookup(item => item.Row.Graph, item => item.Predicate);
        AssertSame(graphs.Select(graph => graph.Key).Order(), snapshot.NamedGraphs);
        foreach (var graph in snapshot.NamedGraphs.Concat(Strangers.Concat(Former).Where(id => id.IsBound)))
        {
            Assert.Equal(graphs[graph].Count(), snapshot.CountInGraph(graph));
            AssertSame(graphs[graph].Distinct().Order(), snapshot.RelationsIn(graph).Select(relation => relation.Predicate));
        }
    }

    private void CheckPredicates(Direction direction, ILookup<TermId, TermId> predicatesOf)
    {
        var cursor = snapshot.OpenPredicates(direction);
        foreach (var node in predicatesOf.Select(group => group.Key).Concat(Strangers).Concat(Former))
        {
            AssertSame(predicatesOf[node].Distinct().Order(), cursor.Find(node).ToArray());
        }
    }

    private void CheckRelation(Relation relation, Direction direction, List<CursorRow> rows)
    {
        foreach (var (key, _) in Probes(rows))
        {
            Assert.Equal(rows.Count(row => row.Key == key), relation.CountOf(direction, key));
        }

        var (least, greatest) = relation.BoundsOfObjects();
        Assert.True(rows.Select(row => Orient(row, direction).Value).All(id => least <= id && id <= greatest));
        CheckCursor(relation.Open(direction, GraphScope.Default), rows, rows.Where(row => !row.Graph.IsBound));
        CheckCursor(relation.Open(direction, GraphScope.Union), rows, rows.DistinctBy(row => (row.Key, row.Value)));
        foreach (var graphs in new[] { null, [], SomeGraphs(1), SomeGraphs(3) })
        {
            var inScope = rows.Where(row => row.Graph.IsBound && graphs?.Contains(row.Graph) != false).ToList();
            if (graphs is not null)
            {
                var merged = relation.Open(direction, GraphScope.Merge(graphs));
                CheckCursor(merged, rows, inScope.DistinctBy(row => (row.Key, row.Value)));
            }

            var cursor = relation.Open(direction, GraphScope.Each(graphs));
            foreach (var only in SomeGraphs(2).Append(TermId.Unbound))
            {
                cursor.OnlyGraph = only;
                CheckCursor(cursor, rows, inScope.Where(row => !only.IsBound || row.Graph == only));
            }
        }
    }

    private void CheckCursor(RelationCursor cursor, List<CursorRow> all, IEnumerable<CursorRow> visible)
    {
        cursor.Scan();
        AssertSame(visible, cursor.ReadAll(random.Next(1, 300)));
        cursor.Scan();
        AssertSame(visible.Select(row => row.Value), cursor.ReadValues(random.Next(1, 300)));
        var rowsOf = visible.ToLookup(row => row.Key);
        var probes = Probes(all);
        foreach (var (key, value) in probes.Concat(probes.Order()))
        {
            var ofPair = rowsOf[key].Where(row => row.Value == value).ToList();
            cursor.Cut(key);
            Assert.Equal(ofPair.Count > 0, cursor.Contains(key, value));
            AssertSame(rowsOf[key], cursor.ReadAll(random.Next(1, 40)));
            cursor.Cut(key, value);
            AssertSame(ofPair, cursor.ReadAll(2));
        }
    }

    /// <summary>
    /// Pairs that are stored, pairs of a stored key and another row's value, and pairs with ids that are not stored.
    /// </summary>
    private List<(TermId Key, TermId Value)> Probes(List<CursorRow> rows) =>
    [
        .. Enumerable.Range(0, 16).Select(_ => Pick(rows)).Select(row => random.Next(8) switch
        {
            0 => (Pick(Strangers), row.Value),
            1 => (row.Key, Pick(Strangers)),
            2 => (new TermId(row.Key.Bits + 1), row.Value),
            5 when Former.Count > 0 => (Pick(Former), Pick(Former)),
            3 or 4 => (row.Key, Pick(rows).Value),
            _ => (row.Key, row.Value),
        }),
    ];

    private TermId[] SomeGraphs(int count) =>
    [
        .. Enumerable.Range(0, count)
            .Select(_ => snapshot.NamedGraphs.Count == 0 || random.Next(8) == 0 ? Pick(Strangers) : Pick(snapshot.NamedGraphs)),
    ];

    private T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];
}
