using System.Collections;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

/// <summary>The database at one moment. Immutable and thread-safe.</summary>
/// <remarks>Its relations, cursors and decoders point into mapped files, and must not be used once it is disposed.</remarks>
internal sealed class Snapshot : IDisposable
{
    private Generation? generation;

    public Snapshot(Generation generation)
    {
        generation.Retain();
        this.generation = generation;
    }

    public TermDictionary Dictionary => Generation.Dictionary;

    /// <summary>The number of statements in all graphs.</summary>
    public long Count => Generation.Footer.Count;

    public long DefaultGraphCount => Generation.Footer.DefaultGraphCount;

    public long DistinctSubjects => Generation.Footer.DistinctSubjects;

    public long DistinctObjects => Generation.Footer.DistinctObjects;

    public long SizeOnDisk => Generation.Manifest.SizeOnDisk;

    public int FormatVersion { get; } = Manifest.FormatVersion;

    /// <summary>By ascending predicate. None is empty.</summary>
    public IReadOnlyList<Relation> Relations =>
        field ??= new ComputedList<Relation>((int)Generation.Footer.RelationCount, index => Generation.RelationAt(index));

    /// <summary>Ascending. None is empty.</summary>
    public IReadOnlyList<TermId> NamedGraphs => field ??= new ComputedList<TermId>(
        (int)Generation.Footer.Graphs.RowCount, index => new(new TableReader(Generation.Graphs).Get(0, index)));

    private Generation Generation => generation ?? throw new ObjectDisposedException(nameof(Snapshot));

    public Relation? FindRelation(TermId predicate) => Generation.FindRelation(predicate);

    /// <summary>The number of statements in a named graph or <see cref="TermId.DefaultGraph"/>; 0 if it is absent.</summary>
    public long CountInGraph(TermId graph)
    {
        if (graph == TermId.DefaultGraph)
        {
            return DefaultGraphCount;
        }

        var reader = new TableReader(Generation.Graphs);
        var rows = reader.Find(graph.Bits);
        return rows.IsEmpty ? 0 : (long)reader.Get(1, rows.Start);
    }

    /// <summary>The relations that have statements in a named graph, by ascending predicate.</summary>
    public IEnumerable<Relation> RelationsIn(TermId namedGraph)
    {
        var predicates = new PredicateCursor(Generation.GraphPredicates).Find(namedGraph).ToArray();
        return predicates.Select(predicate => FindRelation(predicate)!);
    }

    public PredicateCursor OpenPredicates(Direction direction) =>
        new(direction == Direction.Forward ? Generation.SubjectPredicates : Generation.ObjectPredicates);

    public void Dispose() => Interlocked.Exchange(ref generation, null)?.Release();

    private sealed class ComputedList<T>(int count, Func<int, T> itemAt) : IReadOnlyList<T>
    {
        public int Count => count;

        public T this[int index] =>
            (uint)index < (uint)count ? itemAt(index) : throw new ArgumentOutOfRangeException(nameof(index));

        public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, count).Select(itemAt).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
