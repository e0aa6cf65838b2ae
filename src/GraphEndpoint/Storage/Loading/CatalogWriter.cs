using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Tables;

namespace GraphEndpoint.Storage.Loading;

/// <summary>Writes the catalog: the relations' records, and which predicates each subject, object and graph has.</summary>
/// <remarks>All of it is derived from the finished tables, so it cannot disagree with them.</remarks>
internal sealed class CatalogWriter(LoadContext context, MappedFile tables, RelationRecord[] relations, PagedFileWriter file)
{
    public CatalogFooter Write()
    {
        var count = relations.Sum(relation => relation.Forward.RowCount);
        var namedCount = relations.Sum(relation => relation.ByGraph.RowCount);
        (TableLocation Table, long Distinct) subjects = default, objects = default;
        (TableLocation Predicates, TableLocation Totals) graphs = default;
        Action<TableWriter>[] jobs =
        [
            writer => subjects = WriteNodes(KeysOf(relation => relation.Forward), writer),
            writer => objects = WriteNodes(KeysOf(relation => relation.Backward), writer),
            writer => graphs = namedCount == 0 ? default : WriteGraphs(KeysOf(relation => relation.ByGraph), writer),
        ];
        context.Begin(LoadPhase.Indexing, (2 * count) + namedCount);
        context.InParallel(jobs.Length, () => new TableWriter(file), (index, writer) => jobs[index](writer));

        return new(
            file.Append<RelationRecord>(relations),
            relations.Length,
            subjects.Table,
            objects.Table,
            graphs.Predicates,
            graphs.Totals,
            count,
            count - namedCount,
            subjects.Distinct,
            objects.Distinct);
    }

    private MergeHeap<TableKeys> KeysOf(Func<RelationRecord, TableLocation> table) =>
        new([.. relations.Select(relation => new TableKeys(new(tables, table(relation)), relation.Predicate.Bits))]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (TableLocation Table, long Distinct) WriteNodes(MergeHeap<TableKeys> keys, TableWriter writer)
    {
        var (last, distinct, done) = (0UL, 0L, 0L);
        while (keys.MoveNext())
        {
            var (node, predicate, count) = keys.Least.Current;
            writer.Add(new(node, predicate, 0));
            distinct += node == last ? 0 : 1;
            last = node;
            context.Step(ref done, (long)count);
        }

        context.Advance(done);
        return (writer.Finish(), distinct);
    }

    private (TableLocation Predicates, TableLocation Totals) WriteGraphs(MergeHeap<TableKeys> keys, TableWriter writer)
    {
        var totals = new TableWriter(file);
        var done = 0L;
        for (var more = keys.MoveNext(); more;)
        {
            var (graph, total) = (keys.Least.Current.First, 0UL);
            for (; more && keys.Least.Current.First == graph; more = keys.MoveNext())
            {
                writer.Add(keys.Least.Current);
                total += keys.Least.Current.Third;
            }

            totals.Add(new(graph, total, 0));
            context.Step(ref done, (long)total);
        }

        context.Advance(done);
        return (writer.Finish(), totals.Finish());
    }

    /// <summary>The distinct ids in a table's first column, as rows of id, predicate and number of rows.</summary>
    private struct TableKeys(Table table, ulong predicate) : IMergeSource<TableKeys>
    {
        public Row Current;

        private TableReader reader = new(table);
        private long next;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool MoveNext()
        {
            var rest = new RowRange(next, reader.Table.RowCount);
            if (rest.IsEmpty)
            {
                return false;
            }

            var key = reader.Get(0, next);
            next = reader.Seek(0, rest, next + 1, key + 1);
            Current = new(key, predicate, (ulong)(next - rest.Start));
            return true;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly bool Precedes(ref TableKeys other) => Current.Precedes(other.Current);
    }
}
