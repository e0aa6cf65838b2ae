using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Loading;

/// <summary>One run's statements of one predicate, as tables in the file of runs.</summary>
internal readonly record struct SortedPart(
    TermId Predicate, TableLocation Forward, TableLocation Backward, TableLocation ByGraph);

/// <summary>Sorts a run into tables. Ids are replaced by their ranks in the run, so that a statement is a single word.</summary>
internal sealed class RunSorter : IDisposable
{
    private const int StatementsPerRead = 1024;

    private readonly Run _run;
    private readonly NativeBuffer<ulong> _idOfRank;
    private readonly NativeBuffer<int> _rankOfTerm;
    private readonly RunPredicate[] _predicates;
    private readonly ulong[] _graphIdOfRank;
    private readonly int[] _rankOfGraph;

    // A word holds, from the top, the ranks of the object, the subject and the graph.
    private readonly int _termBits;
    private readonly int _graphBits;

    public RunSorter(Run run)
    {
        _run = run;
        (_termBits, _graphBits) = (Run.BitsFor(run.TermCount), Run.BitsFor(run.GraphCount));
        (_idOfRank, _rankOfTerm) = (new(run.TermCount), new(run.TermCount));
        _predicates = new RunPredicate[run.PredicateCount];
        _graphIdOfRank = new ulong[run.GraphCount];
        _rankOfGraph = new int[run.GraphCount];
    }

    private enum Order
    {
        Forward,
        Backward,
        ByGraph,
    }

    /// <summary>The graphs that the run writes to, once it is sorted.</summary>
    public ReadOnlySpan<TermId> Graphs => MemoryMarshal.Cast<ulong, TermId>(_graphIdOfRank);

    public List<SortedPart> Sort(LoadContext context, TableWriter writer)
    {
        RankTerms();
        RankGraphs();
        using var words = new NativeBuffer<ulong>(_run.StatementCount);
        GroupByPredicate(words.Span);

        using var spare = new NativeBuffer<ulong>(_predicates.Max(predicate => predicate.StatementCount));
        var parts = new List<SortedPart>(_predicates.Length);
        var start = 0;
        foreach (var (term, count) in _predicates)
        {
            parts.Add(SortPredicate(new(IdOf(term)), words.Span.Slice(start, count), spare.Span[..count], writer));
            start += count;
            context.Advance(count);
        }

        return parts;
    }

    public void Dispose()
    {
        _idOfRank.Dispose();
        _rankOfTerm.Dispose();
    }

    /// <summary>Sorts ids along with the numbers that they belong to, unless they ascend already, as in a first load.</summary>
    private static void SortIds(Span<ulong> ids, Span<int> numbers)
    {
        for (var index = 1; index < ids.Length; index++)
        {
            if (ids[index - 1] > ids[index])
            {
                ids.Sort(numbers);
                return;
            }
        }
    }

    private static void NoteRanks(ReadOnlySpan<int> numbers, Span<int> rankOfNumber)
    {
        for (var rank = 0; rank < numbers.Length; rank++)
        {
            rankOfNumber[numbers[rank]] = rank;
        }
    }

    private ulong IdOf(int term) => term == Run.NoTerm ? TermId.DefaultGraph.Bits : _idOfRank.Span[_rankOfTerm.Span[term]];

    private void RankTerms()
    {
        using var numbers = new NativeBuffer<int>(_run.TermCount);

        // Inline ids were written first, but are greater than all stored ones.
        foreach (var part in new[] { _run.KeyCount.., .._run.KeyCount })
        {
            _run.Ids.ReadAll(_idOfRank.Span[part]);
            _run.Numbers.ReadAll(numbers.Span[part]);
            SortIds(_idOfRank.Span[part], numbers.Span[part]);
        }

        NoteRanks(numbers.Span, _rankOfTerm.Span);
        _run.Numbers.ReadAll<RunPredicate>(_predicates);
    }

    private void RankGraphs()
    {
        var numbers = new int[_run.GraphCount];
        for (var graph = 0; graph < numbers.Length; graph++)
        {
            numbers[graph] = graph;
            _graphIdOfRank[graph] = IdOf(_run.Numbers.Read<int>());
        }

        SortIds(_graphIdOfRank, numbers);
        NoteRanks(numbers, _rankOfGraph);
    }

    private void GroupByPredicate(Span<ulong> words)
    {
        var places = new int[_predicates.Length];
        for (var predicate = 1; predicate < places.Length; predicate++)
        {
            places[predicate] = places[predicate - 1] + _predicates[predicate - 1].StatementCount;
        }

        var ranks = _rankOfTerm.Span;
        var buffer = new RunStatement[Math.Min(words.Length, StatementsPerRead)];
        for (var remaining = words.Length; remaining > 0; remaining -= buffer.Length)
        {
            var statements = buffer.AsSpan(0, Math.Min(remaining, buffer.Length));
            _run.Statements.ReadAll(statements);
            foreach (var statement in statements)
            {
                var pair = ((ulong)ranks[statement.Object] << _termBits) | (uint)ranks[statement.Subject];
                words[places[statement.Predicate]++] = (pair << _graphBits) | (uint)_rankOfGraph[statement.Graph];
            }
        }
    }

    /// <summary>The sort is stable, so each further order needs only its first column sorted again.</summary>
    private SortedPart SortPredicate(TermId predicate, Span<ulong> words, Span<ulong> spare, TableWriter writer)
    {
        RadixSort.Sort(ref words, ref spare, 0, _graphBits + (2 * _termBits));
        var backward = Write(words, Order.Backward, writer);
        RadixSort.Sort(ref words, ref spare, _graphBits, _termBits);
        var forward = Write(words, Order.Forward, writer);
        if (Graphs[^1] == TermId.DefaultGraph)
        {
            return new(predicate, forward, backward, default);
        }

        RadixSort.Sort(ref words, ref spare, 0, _graphBits);
        return new(predicate, forward, backward, Write(words, Order.ByGraph, writer));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TableLocation Write(ReadOnlySpan<ulong> words, Order order, TableWriter writer)
    {
        var ids = _idOfRank.Span;
        var (termBits, graphBits) = (_termBits, _graphBits);
        var (termMask, graphMask) = ((1UL << termBits) - 1, (1UL << graphBits) - 1);
        var previous = ulong.MaxValue;
        foreach (var word in words)
        {
            if (word == previous)
            {
                continue;
            }

            previous = word;
            var graph = _graphIdOfRank[word & graphMask];
            var subject = ids[(int)((word >> graphBits) & termMask)];
            var @object = ids[(int)(word >> graphBits >> termBits)];
            if (order == Order.Forward)
            {
                writer.Add(new(subject, @object, graph));
            }
            else if (order == Order.Backward)
            {
                writer.Add(new(@object, subject, graph));
            }
            else if (graph != TermId.DefaultGraph.Bits)
            {
                writer.Add(new(graph, subject, @object));
            }
        }

        return writer.Finish();
    }
}
