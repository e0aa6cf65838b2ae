using GraphEndpoint.Formats;
using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Storage.Loading;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Writing;

/// <summary>The changes that a transaction makes in memory, and that its record in the log will hold.</summary>
internal sealed class LoggedChanges(StoreState start, CancellationToken cancellation) : IQuadSink
{
    /// <summary>Whether each statement is removed. A change that is undone leaves no trace.</summary>
    private readonly Dictionary<Statement, bool> net = [];
    private StateEditor? editor;
    private StoreState? frozen;
    private ChangeVolume spent;
    private bool isRemoving;
    private long effective;

    public StoreState State => frozen ??= editor?.Freeze() ?? start;

    public int Count => net.Count;

    public IEnumerable<Change> Net => net.Select(change => new Change(change.Key, change.Value));

    private StateEditor Editor => editor ??= new(start);

    /// <summary>Makes a change if that keeps it within its own limit, and all so far within another. Otherwise returns null.</summary>
    public CommitReport? TryApply(BulkChange change, ChangeVolume limit, ChangeVolume totalLimit)
    {
        var buffers = change.Deletions.Concat(change.Insertions).ToList();
        using var snapshot = new Snapshot(State);
        var volume = buffers.Aggregate(
            new ChangeVolume(change.EmptiedGraphs.Sum(snapshot.CountInGraph), 0), (sum, buffer) => sum + buffer.Volume);
        if (buffers.Exists(buffer => buffer.HasSpilled) || !Fits())
        {
            return null;
        }

        var cleared = change.EmptiedGraphs.SelectMany(graph => StatementsIn(snapshot, graph)).ToList();
        var decoder = snapshot.Dictionary.CreateDecoder();
        volume += new ChangeVolume(0, cleared.Sum(statement => LengthOf(statement, decoder)));
        if (!Fits())
        {
            return null;
        }

        spent += volume;
        cleared.ForEach(statement => Apply(new(statement, IsRemoval: true)));
        var removed = cleared.Count + Apply(change.Deletions, areRemovals: true);
        return new(Apply(change.Insertions, areRemovals: false), removed);

        bool Fits() => !volume.Exceeds(limit) && !(spent + volume).Exceeds(totalLimit);
    }

    void IQuadSink.Add(ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph)
    {
        var statement = new Statement(IdOf(subject), IdOf(predicate), IdOf(@object), graph.IsEmpty ? TermId.DefaultGraph : IdOf(graph));

        // An unknown graph must not pass for the default one. Other unknown terms match nothing by themselves.
        if (graph.IsEmpty || statement.Graph.IsBound)
        {
            Apply(new(statement, isRemoving));
        }
    }

    private static IEnumerable<Statement> StatementsIn(Snapshot snapshot, TermId graph)
    {
        var (subjects, objects) = (new TermId[64], new TermId[64]);
        foreach (var relation in graph.IsBound ? snapshot.RelationsIn(graph) : snapshot.Relations)
        {
            var cursor = relation.Open(Direction.Forward, graph.IsBound ? GraphScope.Merge([graph]) : GraphScope.Default);
            cursor.Scan();
            while (cursor.Read(subjects, objects, []) is > 0 and var count)
            {
                for (var row = 0; row < count; row++)
                {
                    yield return new(subjects[row], relation.Predicate, objects[row], graph);
                }
            }
        }
    }

    private static long LengthOf(Statement statement, ITermDecoder decoder)
    {
        var length = 0L;
        foreach (var id in (ReadOnlySpan<TermId>)[statement.Subject, statement.Predicate, statement.Object, statement.Graph])
        {
            length += id.IsBound ? decoder.Decode(id).Bytes.Length : 0;
        }

        return length;
    }

    private TermId IdOf(ReadOnlySpan<byte> key) => isRemoving ? Editor.Find(new(key)) : Editor.FindOrAdd(new(key));

    private long Apply(IReadOnlyList<StatementBuffer> buffers, bool areRemovals)
    {
        (isRemoving, effective) = (areRemovals, 0);
        foreach (var buffer in buffers)
        {
            buffer.CopyTo(this);
        }

        return effective;
    }

    private void Apply(in Change change)
    {
        cancellation.ThrowIfCancellationRequested();
        if (Editor.Apply(change))
        {
            frozen = null;
            effective++;
            if (!net.Remove(change.Statement))
            {
                net.Add(change.Statement, change.IsRemoval);
            }
        }
    }
}
