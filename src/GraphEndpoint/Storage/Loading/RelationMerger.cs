using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Loading;

/// <summary>Merges each predicate's sorted parts, and what the database held, into its new tables.</summary>
/// <param name="context">The load.</param>
/// <param name="runs">The file that holds the parts.</param>
/// <param name="old">What the database held.</param>
internal sealed class RelationMerger(LoadContext context, MappedFile? runs, OldData old)
{
    private const int TablesPerRelation = 3;

    /// <summary>Returns the relations that are not empty, by ascending predicate.</summary>
    public RelationRecord[] Merge(ILookup<TermId, SortedPart> partsOf, PagedFileWriter file)
    {
        var staying = old.StayingRelations.ToDictionary(relation => relation.Predicate);
        var predicates = partsOf.Select(group => group.Key).Union(staying.Keys).Order().ToArray();
        var jobs = predicates.SelectMany(predicate => JobsFor(staying.GetValueOrDefault(predicate), partsOf[predicate])).ToArray();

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
        new(old, TableOrder.Forward, [.. parts.Select(part => part.Forward)]),
        new(old, TableOrder.Backward, [.. parts.Select(part => part.Backward)]),
        new(old, TableOrder.ByGraph, [.. parts.Select(part => part.ByGraph)]),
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
        var sources = job.Parts.Select(part => new TableRows(new Table(runs, part)));
        var oldRows = job.Old is null ? null : new OldRows(old, job.Old, job.Order, wantsMoved: false);
        var heap = new MergeHeap<TableRows>(oldRows is null ? [.. sources] : [.. sources, new(oldRows)]);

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
        old.AddRemaining(job.Order == TableOrder.Forward ? oldRows?.Count ?? 0 : 0);
        (job.Result, job.DistinctKeys, job.DistinctPairs, job.LastKey) = (writer.Finish(), keys, pairs, new(lastFirst));
    }

    /// <summary>One table to write: its inputs, and then what came of them.</summary>
    private sealed class Job(Relation? old, TableOrder order, TableLocation[] parts)
    {
        public Relation? Old => old;

        public TableLocation[] Parts => parts;

        public TableOrder Order => order;

        public long InputRows { get; } =
            ((order == TableOrder.ByGraph ? old?.ByGraph.RowCount : old?.Count) ?? 0) + parts.Sum(part => part.RowCount);

        public TableLocation Result { get; set; }

        public long DistinctKeys { get; set; }

        public long DistinctPairs { get; set; }

        public TermId FirstKey { get; set; }

        public TermId LastKey { get; set; }
    }
}
