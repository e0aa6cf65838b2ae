using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Loading;

/// <summary>What a new generation takes over: a snapshot, less emptied graphs and deleted statements.</summary>
/// <remarks>
/// Terms beyond the segments that are kept get new ids. A statement with such a term is read again as if it were input, which
/// sorts it into its new place within the memory limit, and leaves out the terms that nothing uses.
/// </remarks>
/// <param name="context">The load.</param>
/// <param name="snapshot">The database.</param>
/// <param name="emptiedGraphs">The graphs whose statements are dropped.</param>
/// <param name="deletions">The file and the parts with the statements to drop, in the snapshot's ids.</param>
/// <param name="keptTerms">The number of terms that keep their ids.</param>
internal sealed class OldData(
    LoadContext context,
    Snapshot snapshot,
    HashSet<TermId> emptiedGraphs,
    (MappedFile? File, ILookup<TermId, SortedPart> Parts) deletions,
    long keptTerms)
{
    private long remaining;

    public LoadContext Context => context;

    public HashSet<TermId> EmptiedGraphs => emptiedGraphs;

    /// <summary>The statements taken over so far.</summary>
    public long Remaining => remaining;

    /// <summary>The relations whose predicates keep their ids.</summary>
    public IEnumerable<Relation> StayingRelations => snapshot.Relations.Where(relation => !Moves(relation.Predicate.Bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Moves(ulong id) => (long)(id & TermId.PayloadMask) >= keptTerms && new TermId(id) is { IsBound: true, IsInline: false };

    public IEnumerable<Table> DeletionsOf(TermId predicate, TableOrder order) =>
        deletions.Parts[predicate].Select(part => new Table(deletions.File, part[order]));

    public void AddRemaining(long count) => Interlocked.Add(ref remaining, count);

    /// <summary>Makes runs of the statements that have a term that moves.</summary>
    public List<Run> ReadMoving()
    {
        if (keptTerms == snapshot.Dictionary.Count)
        {
            return [];
        }

        var areOnlyNewTermsMoving = keptTerms == snapshot.State.Generation.Dictionary.Count;
        var relations = snapshot.Relations.Where(relation => !areOnlyNewTermsMoving || relation.Changes is not null)
            .OrderByDescending(relation => relation.Count).ToArray();
        var sinks = new ConcurrentQueue<RunSink>();
        try
        {
            context.Begin(LoadPhase.Numbering, relations.Sum(relation => relation.Count));
            context.InParallel(relations.Length, NewSink, (index, sink) => ReadMoving(relations[index], sink));
            context.InParallel(sinks.Count, sinks.ToArray, (index, all) => all[index].FinishRun());
            return [.. sinks.SelectMany(sink => sink.Runs)];
        }
        finally
        {
            Array.ForEach([.. sinks], sink => sink.Dispose());
        }

        RunSink NewSink()
        {
            var sink = new RunSink(context);
            sinks.Enqueue(sink);
            return sink;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadMoving(Relation relation, RunSink sink)
    {
        var dictionary = snapshot.Dictionary;
        var (subjects, objects, graphs) = (dictionary.CreateDecoder(), dictionary.CreateDecoder(), dictionary.CreateDecoder());
        var predicate = dictionary.CreateDecoder().Decode(relation.Predicate).Bytes;
        var rows = new OldRows(this, relation, TableOrder.Forward, wantsMoved: true);
        ReadOnlySpan<byte> subject = default, graph = default;
        Row last = default;
        for (var done = 0L; rows.TryRead(out var row); last = row)
        {
            subject = row.First == last.First ? subject : subjects.Decode(new(row.First)).Bytes;
            graph = row.Third == last.Third ? graph : row.Third == 0 ? default : graphs.Decode(new(row.Third)).Bytes;
            sink.Add(subject, predicate, objects.Decode(new(row.Second)).Bytes, graph);
            context.Step(ref done);
        }

        AddRemaining(rows.Count);
    }
}
