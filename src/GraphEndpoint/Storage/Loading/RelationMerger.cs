using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Loading;

/// <summary>Merges each predicate's sorted parts, and what the database held, into its new tables.</summary>
/// <param name="context">The load.</param>
/// <param name="runs">The file that holds the parts.</param>
/// <param name="emptiedGraphs">The graphs whose old statements are dropped.</param>
internal sealed class RelationMerger(LoadContext context, MappedFile runs, HashSet<TermId> emptiedGraphs)
{
    private const int TablesPerRelation = 3;

    /// <summary>Returns the relations that are not empty, by ascending predicate.</summary>
    public RelationRecord[] Merge(IEnumerable<SortedPart> parts, PagedFileWriter file)
    {
        var partsOf = parts.ToLookup(part => part.Predicate);
        var old = Enumerable.Range(0, (int)context.Previous.Footer.RelationCount).Select(context.Previous.RelationAt);
        var predicates = partsOf.Select(group => group.Key).Union(old.Select(relation => relation.Predicate)).Order().ToArray();
        var jobs = predicates
            .SelectMany(predicate => JobsFor(context.Previous.FindRelation(predicate), partsOf[predicate]))
            .ToArray();

        // The largest go first, so that no thread is left alone with one at the end.
        var queue = jobs.Where(job => job.InputRows > 0).OrderByDescending(job => job.InputRows).ToArray();
        context.Begin(LoadPhase.Merging, queue.Sum(job => job.InputRows));
        context.InParallel(queue.Length, () => new TableWriter(file), (index, writer) => Merge(queue[index], writer));

        var records = jobs.Chunk(TablesPerRelation)
            .Select((tables, index) => Describe(predicates[index], tables[0], tables[1], tables[2]));
        return [.. records.Where(record => record.Forward.RowCount > 0)];
    }

    private static Job[] JobsFor(Relation? old, IEnumerable<SortedPart> parts) =>
    [
        new(old?.Forward, [.. parts.Select(part => part.Forward)], graphColumn: 2),
        new(old?.Backward, [.. parts.Select(part => part.Backward)], graphColumn: 2),
        new(old?.ByGraph, [.. parts.Select(part => part.ByGraph)], graphColumn: 0),
    ];

    private static RelationRecord Describe(TermId predicate, Job forward, Job backward, Job byGraph) => new(
        predicate,
        forward.Result,
        backward.Result,
        byGraph.Result,
        forward.DistinctKeys,
        backward.DistinctKeys,
        forward.DistinctPairs,
        LeastGraph: byGraph.Result.RowCount < forward.Result.RowCount ? TermId.DefaultGraph : byGraph.FirstKey,
        GreatestGraph: byGraph.LastKey);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Merge(Job job, TableWriter writer)
    {
        var sources = job.Parts.Select(part => new TableRows(new(runs, part), null, 0));
        if (job.Old is not null)
        {
            sources = sources.Append(new(job.Old, emptiedGraphs.Count > 0 ? emptiedGraphs : null, job.GraphColumn));
        }

        var heap = new MergeHeap<TableRows>([.. sources]);

        // No row starts with an unbound id, so the first one differs from this.
        ulong lastFirst = 0, lastSecond = 0, lastThird = 0;
        var (keys, pairs, done) = (0L, 0L, 0L);
        while (heap.MoveNext())
        {
            context.Step(ref done);

            // Copying the row as a whole would stall on the three separate stores that have just written it.
            var (first, second, third) = heap.Least.Current;
            if (first != lastFirst)
            {
                pairs++;
                if (keys++ == 0)
                {
                    job.FirstKey = new(first);
                }
            }
            else if (second != lastSecond)
            {
                pairs++;
            }
            else if (third == lastThird)
            {
                continue;
            }

            writer.Add(new(first, second, third));
            (lastFirst, lastSecond, lastThird) = (first, second, third);
        }

        context.Advance(done);
        (job.Result, job.DistinctKeys, job.DistinctPairs, job.LastKey) = (writer.Finish(), keys, pairs, new(lastFirst));
    }

    /// <summary>One table to write: its inputs, and then what came of them.</summary>
    private sealed class Job(Table? old, TableLocation[] parts, int graphColumn)
    {
        public Table? Old => old;

        public TableLocation[] Parts => parts;

        public int GraphColumn => graphColumn;

        public long InputRows { get; } = (old?.RowCount ?? 0) + parts.Sum(part => part.RowCount);

        public TableLocation Result { get; set; }

        public long DistinctKeys { get; set; }

        public long DistinctPairs { get; set; }

        public TermId FirstKey { get; set; }

        public TermId LastKey { get; set; }
    }

    private struct TableRows(Table table, HashSet<TermId>? skippedGraphs, int graphColumn) : IMergeSource<TableRows>
    {
        public Row Current;

        private readonly long end = table.RowCount;
        private TableReader reader = new(table);
        private long next;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (next < end)
            {
                Current = reader.GetRow(next++);
                if (skippedGraphs is null || !skippedGraphs.Contains(new(graphColumn == 0 ? Current.First : Current.Third)))
                {
                    return true;
                }
            }

            return false;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly bool Precedes(ref TableRows other) => Current.Precedes(other.Current);
    }
}
