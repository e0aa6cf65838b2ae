using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Loading;

/// <summary>Gathers one <see cref="Run"/>: its terms in memory, and its statements as numbers on disk.</summary>
internal sealed class RunBuilder : IDisposable
{
    private const int BatchStatements = 32;
    private const int BatchBytes = 64 * 1024;

    // What a term and a statement cost when the keys are sorted, and later the statements.
    private const int BytesToSortKey = 12;
    private const int BytesToRankTerm = 16;
    private const int BytesToSortStatement = 16;

    private readonly Run run;
    private readonly long share;
    private readonly KeyInterner terms = new();
    private readonly KeyInterner predicateKeys = new();
    private readonly KeyInterner graphKeys = new();
    private readonly List<RunPredicate> predicates = [];
    private readonly List<int> graphs = [];

    // The subjects and objects of waiting statements are still places in the batch.
    private readonly KeyBatch batch;
    private readonly RunStatement[] waiting = new RunStatement[BatchStatements];
    private int waitingCount;

    public RunBuilder(SpoolFile file, long share) =>
        (run, this.share, batch) = (new(file), share, new(terms, 2 * BatchStatements));

    /// <summary>
    /// Whether the run must end: its share is used up, or another batch might keep a statement from fitting a word.
    /// </summary>
    public bool IsFull { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(
        ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph)
    {
        var predicateNumber = predicateKeys.Intern(predicate);
        if (predicateNumber == predicates.Count)
        {
            predicates.Add(new(terms.Intern(predicate), 0));
        }

        var graphNumber = graphKeys.Intern(graph);
        if (graphNumber == graphs.Count)
        {
            graphs.Add(graph.IsEmpty ? Run.NoTerm : terms.Intern(graph));
        }

        var subjectPlace = waitingCount == 0 ? -1 : waiting[waitingCount - 1].Subject;
        if (subjectPlace < 0 || !subject.SequenceEqual(batch[subjectPlace]))
        {
            subjectPlace = batch.Add(subject);
        }

        waiting[waitingCount++] = new(subjectPlace, batch.Add(@object), predicateNumber, graphNumber);
        if (waitingCount == BatchStatements || batch.ByteCount > BatchBytes)
        {
            WriteWaiting();
        }
    }

    /// <summary>Sorts the keys and writes all that is still in memory.</summary>
    public Run Finish(CancellationToken cancellation)
    {
        WriteWaiting();
        using var stored = new NativeBuffer<int>(terms.Count);
        for (var number = 0; number < terms.Count; number++)
        {
            if (InlineValues.TryEncode(new(terms[number]), out var id))
            {
                run.Numbers.Write(number);
                run.Ids.Write(id);
            }
            else
            {
                stored.Span[run.KeyCount++] = number;
            }
        }

        var sorted = stored.Span[..run.KeyCount];
        KeySorter.Sort(terms, sorted, cancellation);
        foreach (var number in sorted)
        {
            run.Keys.Write(terms[number].Length);
            run.Keys.WriteAll(terms[number]);
        }

        run.Numbers.WriteAll<int>(sorted);
        run.Numbers.WriteAll<RunPredicate>(CollectionsMarshal.AsSpan(predicates));
        run.Numbers.WriteAll<int>(CollectionsMarshal.AsSpan(graphs));
        (run.TermCount, run.PredicateCount, run.GraphCount) = (terms.Count, predicates.Count, graphs.Count);
        Array.ForEach([run.Statements, run.Keys, run.Ids, run.Numbers], spool => spool.Flush());
        return run;
    }

    public void Dispose()
    {
        terms.Dispose();
        predicateKeys.Dispose();
        graphKeys.Dispose();
        batch.Dispose();
    }

    private void WriteWaiting()
    {
        var numbers = batch.Intern();
        var predicates = CollectionsMarshal.AsSpan(this.predicates);
        var statements = waiting.AsSpan(0, waitingCount);
        foreach (ref var statement in statements)
        {
            statement = statement with { Subject = numbers[statement.Subject], Object = numbers[statement.Object] };
            predicates[statement.Predicate].StatementCount++;
        }

        run.Statements.WriteAll<RunStatement>(statements);
        run.StatementCount += waitingCount;
        waitingCount = 0;

        long termCount = terms.Count;
        var toIntern = terms.Footprint + predicateKeys.Footprint + graphKeys.Footprint + (termCount * BytesToSortKey);
        var toSort = ((long)run.StatementCount * BytesToSortStatement) + (termCount * BytesToRankTerm);
        var wordBits = (2 * Run.BitsFor(terms.Count + (4 * BatchStatements))) + Run.BitsFor(graphs.Count + BatchStatements);
        IsFull = Math.Max(toIntern, toSort) > share || wordBits >= 64;
    }
}
