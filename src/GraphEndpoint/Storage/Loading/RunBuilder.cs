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

    private readonly Run _run;
    private readonly long _share;
    private readonly KeyInterner _terms = new();
    private readonly KeyInterner _predicateKeys = new();
    private readonly KeyInterner _graphKeys = new();
    private readonly List<RunPredicate> _predicates = [];
    private readonly List<int> _graphs = [];

    // The subjects and objects of waiting statements are still places in the batch.
    private readonly KeyBatch _batch;
    private readonly RunStatement[] _waiting = new RunStatement[BatchStatements];
    private int _waitingCount;

    public RunBuilder(SpoolFile file, long share) =>
        (_run, _share, _batch) = (new(file), share, new(_terms, 2 * BatchStatements));

    /// <summary>
    /// Whether the run must end: its share is used up, or another batch might keep a statement from fitting a word.
    /// </summary>
    public bool IsFull { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(
        ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph)
    {
        var predicateNumber = _predicateKeys.Intern(predicate);
        if (predicateNumber == _predicates.Count)
        {
            _predicates.Add(new(_terms.Intern(predicate), 0));
        }

        var graphNumber = _graphKeys.Intern(graph);
        if (graphNumber == _graphs.Count)
        {
            _graphs.Add(graph.IsEmpty ? Run.NoTerm : _terms.Intern(graph));
        }

        var subjectPlace = _waitingCount == 0 ? -1 : _waiting[_waitingCount - 1].Subject;
        if (subjectPlace < 0 || !subject.SequenceEqual(_batch[subjectPlace]))
        {
            subjectPlace = _batch.Add(subject);
        }

        _waiting[_waitingCount++] = new(subjectPlace, _batch.Add(@object), predicateNumber, graphNumber);
        if (_waitingCount == BatchStatements || _batch.ByteCount > BatchBytes)
        {
            WriteWaiting();
        }
    }

    /// <summary>Sorts the keys and writes all that is still in memory.</summary>
    public Run Finish(CancellationToken cancellation)
    {
        WriteWaiting();
        using var stored = new NativeBuffer<int>(_terms.Count);
        for (var number = 0; number < _terms.Count; number++)
        {
            if (InlineValues.TryEncode(new(_terms[number]), out var id))
            {
                _run.Numbers.Write(number);
                _run.Ids.Write(id);
            }
            else
            {
                stored.Span[_run.KeyCount++] = number;
            }
        }

        var sorted = stored.Span[.._run.KeyCount];
        KeySorter.Sort(_terms, sorted, cancellation);
        foreach (var number in sorted)
        {
            _run.Keys.Write(_terms[number].Length);
            _run.Keys.WriteAll(_terms[number]);
        }

        _run.Numbers.WriteAll<int>(sorted);
        _run.Numbers.WriteAll<RunPredicate>(CollectionsMarshal.AsSpan(_predicates));
        _run.Numbers.WriteAll<int>(CollectionsMarshal.AsSpan(_graphs));
        (_run.TermCount, _run.PredicateCount, _run.GraphCount) = (_terms.Count, _predicates.Count, _graphs.Count);
        Array.ForEach([_run.Statements, _run.Keys, _run.Ids, _run.Numbers], spool => spool.Flush());
        return _run;
    }

    public void Dispose()
    {
        _terms.Dispose();
        _predicateKeys.Dispose();
        _graphKeys.Dispose();
        _batch.Dispose();
    }

    private void WriteWaiting()
    {
        var numbers = _batch.Intern();
        var predicates = CollectionsMarshal.AsSpan(_predicates);
        var statements = _waiting.AsSpan(0, _waitingCount);
        foreach (ref var statement in statements)
        {
            statement = statement with { Subject = numbers[statement.Subject], Object = numbers[statement.Object] };
            predicates[statement.Predicate].StatementCount++;
        }

        _run.Statements.WriteAll<RunStatement>(statements);
        _run.StatementCount += _waitingCount;
        _waitingCount = 0;

        long termCount = _terms.Count;
        var toIntern = _terms.Footprint + _predicateKeys.Footprint + _graphKeys.Footprint + (termCount * BytesToSortKey);
        var toSort = ((long)_run.StatementCount * BytesToSortStatement) + (termCount * BytesToRankTerm);
        var wordBits = (2 * Run.BitsFor(_terms.Count + (4 * BatchStatements))) + Run.BitsFor(_graphs.Count + BatchStatements);
        IsFull = Math.Max(toIntern, toSort) > _share || wordBits >= 64;
    }
}
