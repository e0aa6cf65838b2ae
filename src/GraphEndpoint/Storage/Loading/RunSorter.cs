using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Loading;

/// <summary>The three tables of a relation.</summary>
internal enum TableOrder
{
    Forward,
    Backward,
    ByGraph,
}

/// <summary>One run's statements of one predicate, as tables in the file of runs.</summary>
internal readonly record struct SortedPart(
    TermId Predicate, TableLocation Forward, TableLocation Backward, TableLocation ByGraph)
{
    public TableLocation this[TableOrder order] =>
        order == TableOrder.Forward ? Forward : order == TableOrder.Backward ? Backward : ByGraph;
}

/// <summary>Sorts a run into tables. Ids are replaced by their ranks in the run, so that a statement is a single word.</summary>
internal sealed class RunSorter : IDisposable
{
    private const int StatementsPerRead = 1024;

    private readonly Run run;
    private readonly NativeBuffer<ulong> idOfRank;
    private readonly NativeBuffer<int> rankOfTerm;
    private readonly RunPredicate[] predicates;
    private readonly ulong[] graphIdOfRank;
    private readonly int[] rankOfGraph;

    // A word holds, from the top, the ranks of the object, the subject and the graph.
    private readonly int termBits;
    private readonly int graphBits;

    public RunSorter(Run run)
    {
        this.run = run;
        (termBits, graphBits) = (Run.BitsFor(run.TermCount), Run.BitsFor(run.GraphCount));
        (idOfRank, rankOfTerm) = (new(run.TermCount), new(run.TermCount));
        predicates = new RunPredicate[run.PredicateCount];
        graphIdOfRank = new ulong[run.GraphCount];
        rankOfGraph = new int[run.GraphCount];
    }

    public List<SortedPart> Sort(LoadContext context, TableWriter writer)
    {
        RankTerms();
        RankGraphs();
        using var words = new NativeBuffer<ulong>(run.StatementCount);
        GroupByPredicate(words.Span);

        using var spare = new NativeBuffer<ulong>(predicates.Max(predicate => predicate.StatementCount));
        var parts = new List<SortedPart>(predicates.Length);
        var start = 0;
        foreach (var (term, count) in predicates)
        {
            parts.Add(SortPredicate(new(IdOf(term)), words.Span.Slice(start, count), spare.Span[..count], writer));
            start += count;
            context.Advance(count);
        }

        return parts;
    }

    public void Dispose()
    {
        idOfRank.Dispose();
        rankOfTerm.Dispose();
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

    private ulong IdOf(int term) => term == Run.NoTerm ? TermId.DefaultGraph.Bits : idOfRank.Span[rankOfTerm.Span[term]];

    private void RankTerms()
    {
        using var numbers = new NativeBuffer<int>(run.TermCount);

        // Inline ids were written first, but are greater than all stored ones.
        foreach (var part in new[] { run.KeyCount.., ..run.KeyCount })
        {
            run.Ids.ReadAll(idOfRank.Span[part]);
            run.Numbers.ReadAll(numbers.Span[part]);
            SortIds(idOfRank.Span[part], numbers.Span[part]);
        }

        NoteRanks(numbers.Span, rankOfTerm.Span);
        run.Numbers.ReadAll<RunPredicate>(predicates);
    }

    private void RankGraphs()
    {
        var numbers = new int[run.GraphCount];
        for (var graph = 0; graph < numbers.Length; graph++)
        {
            numbers[graph] = graph;
            graphIdOfRank[graph] = IdOf(run.Numbers.Read<int>());
        }

        SortIds(graphIdOfRank, numbers);
        NoteRanks(numbers, rankOfGraph);
    }

    private void GroupByPredicate(Span<ulong> words)
    {
        var places = new int[predicates.Length];
        for (var predicate = 1; predicate < places.Length; predicate++)
        {
            places[predicate] = places[predicate - 1] + predicates[predicate - 1].StatementCount;
        }

        var ranks = rankOfTerm.Span;
        var buffer = new RunStatement[Math.Min(words.Length, StatementsPerRead)];
        for (var remaining = words.Length; remaining > 0; remaining -= buffer.Length)
        {
            var statements = buffer.AsSpan(0, Math.Min(remaining, buffer.Length));
            run.Statements.ReadAll(statements);
            foreach (var statement in statements)
            {
                var pair = ((ulong)ranks[statement.Object] << termBits) | (uint)ranks[statement.Subject];
                words[places[statement.Predicate]++] = (pair << graphBits) | (uint)rankOfGraph[statement.Graph];
            }
        }
    }

    /// <summary>The sort is stable, so each further order needs only its first column sorted again.</summary>
    private SortedPart SortPredicate(TermId predicate, Span<ulong> words, Span<ulong> spare, TableWriter writer)
    {
        RadixSort.Sort(ref words, ref spare, 0, graphBits + (2 * termBits));
        var backward = Write(words, TableOrder.Backward, writer);
        RadixSort.Sort(ref words, ref spare, graphBits, termBits);
        var forward = Write(words, TableOrder.Forward, writer);
        if (graphIdOfRank[^1] == TermId.DefaultGraph.Bits)
        {
            return new(predicate, forward, backward, default);
        }

        RadixSort.Sort(ref words, ref spare, 0, graphBits);
        return new(predicate, forward, backward, Write(words, TableOrder.ByGraph, writer));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TableLocation Write(ReadOnlySpan<ulong> words, TableOrder order, TableWriter writer)
    {
        var ids = idOfRank.Span;
        var (termBits, graphBits) = (this.termBits, this.graphBits);
        var (termMask, graphMask) = ((1UL << termBits) - 1, (1UL << graphBits) - 1);
        var previous = ulong.MaxValue;
        foreach (var word in words)
        {
            if (word == previous)
            {
                continue;
            }

            previous = word;
            var graph = graphIdOfRank[word & graphMask];
            var subject = ids[(int)((word >> graphBits) & termMask)];
            var @object = ids[(int)(word >> graphBits >> termBits)];
            if (order == TableOrder.Forward)
            {
                writer.Add(new(subject, @object, graph));
            }
            else if (order == TableOrder.Backward)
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
