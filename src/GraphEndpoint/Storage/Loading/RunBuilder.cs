using System.Runtime.InteropServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Loading;

/// <summary>Gathers one <see cref="Run"/>: its terms in memory, and its statements as numbers on disk.</summary>
internal sealed class RunBuilder(SpoolFile file, long share) : IDisposable
{
    // What a term and a statement cost when the keys are sorted, and later the statements.
    private const int BytesToSortKey = 12;
    private const int BytesToRankTerm = 16;
    private const int BytesToSortStatement = 16;

    private readonly Run _run = new(file);
    private readonly KeyInterner _terms = new();
    private readonly KeyInterner _predicateKeys = new();
    private readonly KeyInterner _graphKeys = new();
    private readonly List<RunPredicate> _predicates = [];
    private readonly List<int> _graphs = [];

    /// <summary>Whether the share is used up, or one more statement might keep subject, object and graph from fitting a word.</summary>
    public bool IsFull =>
        _terms.Footprint + _predicateKeys.Footprint + _graphKeys.Footprint + ((long)_terms.Count * BytesToSortKey) > share
        || ((long)_run.StatementCount * BytesToSortStatement) + ((long)_terms.Count * BytesToRankTerm) > share
        || (2 * Run.BitsFor(_terms.Count + 4)) + Run.BitsFor(_graphs.Count + 1) >= 64;

    public void Add(ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph)
    {
        var predicateNumber = _predicateKeys.InternLikelyRepeat(predicate);
        if (predicateNumber == _predicates.Count)
        {
            _predicates.Add(new(_terms.Intern(predicate), 0));
        }

        var graphNumber = _graphKeys.InternLikelyRepeat(graph);
        if (graphNumber == _graphs.Count)
        {
            _graphs.Add(graph.IsEmpty ? Run.NoTerm : _terms.Intern(graph));
        }

        CollectionsMarshal.AsSpan(_predicates)[predicateNumber].StatementCount++;
        _run.StatementCount++;
        _run.Statements.Write(new RunStatement(_terms.InternLikelyRepeat(subject), _terms.Intern(@object), predicateNumber, graphNumber));
    }

    /// <summary>Sorts the keys and writes all that is still in memory.</summary>
    public Run Finish(CancellationToken cancellation)
    {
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
    }
}
