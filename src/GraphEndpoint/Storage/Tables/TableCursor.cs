using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Tables;

/// <summary>The cursor of a relation's stored tables.</summary>
internal sealed class TableCursor : RelationCursor
{
    private const int GraphColumn = 2;

    private readonly StoredRelation relation;
    private readonly Direction direction;
    private readonly GraphScope scope;

    // How the scope is served. With the graph bound, the rows are those of just that named graph.
    private Access access;
    private TermId graph;

    private PairFinder pairs;
    private PairFinder pairsInGraph;

    // What Read has yet to return, and how.
    private long row;
    private long end;
    private Access reading;
    private TermId wanted;
    private (ulong Key, ulong Value) lastPair;

    public TableCursor(StoredRelation relation, Direction direction, GraphScope scope)
    {
        (this.relation, this.direction, this.scope) = (relation, direction, scope);
        var table = relation.TableOf(direction);
        pairs = new(new(table), 0, table.AllRows);
        ChooseAccess();
    }

    private enum Access : byte
    {
        /// <summary>Every row of the direction's table is in the scope, and no pair needs to be skipped.</summary>
        Whole,

        /// <summary>No row is in the scope.</summary>
        Nothing,

        /// <summary>One graph's part of the table by graph.</summary>
        ByGraph,

        /// <summary>One graph's part of the table by graph, keeping the rows with the wanted object as a backward cut.</summary>
        ByGraphWithObject,

        /// <summary>The direction's table, keeping the rows of the wanted graph.</summary>
        OneGraph,

        /// <summary>The direction's table, asking the scope about each row.</summary>
        Filtered,
    }

    public override Table? PlainTable => access == Access.Whole ? pairs.Reader.Table : null;

    public override long MostRows => end - row;

    public override long CountRows() => reading is Access.Whole or Access.ByGraph ? end - row : base.CountRows();

    public override void Scan(IdRange keys) => Start(access switch
    {
        Access.Nothing => default,
        Access.ByGraph => pairsInGraph.Reader.Between(1, pairsInGraph.AllRows, keys),

        // The finder starts from where it was, which makes a scan that skips ahead cheap.
        _ when keys.First.IsBound =>
            pairs.Reader.Between(0, pairs.AllRows with { Start = pairs.Find(keys.First).Start }, keys with { First = default }),
        _ => pairs.Reader.Between(0, pairs.AllRows, keys),
    });

    public override void Cut(TermId key)
    {
        var rows = access == Access.Nothing ? default : Finder.Find(key);
        Start(rows);

        // A popular object may have far more rows in other graphs than this graph has in all.
        if (access == Access.OneGraph && graph.IsBound && rows.Count > pairsInGraph.AllRows.Count)
        {
            Start(pairsInGraph.AllRows);
            (reading, wanted) = (Access.ByGraphWithObject, key);
        }
    }

    public override void Cut(TermId key, TermId value) => Start(FindPair(key, value));

    public override bool Contains(TermId key, TermId value)
    {
        if (access == Access.Whole)
        {
            return pairs.Contains(key, value);
        }

        var rows = FindPair(key, value);
        if (access != Access.Filtered)
        {
            return !rows.IsEmpty;
        }

        for (var row = rows.Start; row < rows.End; row++)
        {
            if (scope.Includes(new(pairs.Reader.Get(GraphColumn, row))))
            {
                return true;
            }
        }

        return false;
    }

    public override int Read(Span<TermId> keys, Span<TermId> values, Span<TermId> graphs) => reading switch
    {
        Access.Whole => ReadRange(ref pairs.Reader, 0, keys, values, graphs),
        Access.ByGraph => ReadRange(ref pairsInGraph.Reader, 1, keys, values, graphs),
        _ => ReadFiltered(keys, values, graphs),
    };

    protected override void ChooseAccess()
    {
        ref readonly var record = ref relation.Record;
        var (least, greatest) = (record.LeastGraph, record.GreatestGraph);
        if ((OnlyGraph.IsBound ? OnlyGraph : scope.SoleGraph) is not { } graph)
        {
            var isWhole = scope.IncludesAll(least, greatest) && (!scope.IsMerged || record.DistinctPairs == record.Forward.RowCount);
            access = isWhole ? Access.Whole : scope.IncludesNone(least, greatest) ? Access.Nothing : Access.Filtered;
        }
        else if (graph < least || graph > greatest || !scope.Includes(graph))
        {
            access = Access.Nothing;
        }
        else
        {
            access = least == greatest ? Access.Whole : EnterGraph(graph);
        }
    }

    private ref PairFinder Finder => ref access == Access.ByGraph ? ref pairsInGraph : ref pairs;

    private static Span<ulong> Bits(Span<TermId> ids, int count) => MemoryMarshal.Cast<TermId, ulong>(ids[..count]);

    private Access EnterGraph(TermId graph)
    {
        this.graph = graph;
        if (graph == TermId.DefaultGraph)
        {
            return Access.OneGraph;
        }

        var reader = new TableReader(relation.ByGraph);
        var rows = reader.Find(graph.Bits);
        pairsInGraph = new(reader, 1, rows);
        if (rows.IsEmpty)
        {
            return Access.Nothing;
        }

        return direction == Direction.Forward ? Access.ByGraph : Access.OneGraph;
    }

    private RowRange FindPair(TermId key, TermId value)
    {
        var rows = access == Access.Nothing ? default : Finder.Find(key, value);
        return access == Access.OneGraph ? pairs.Reader.Narrow(GraphColumn, rows, rows.Start, graph.Bits) : rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Start(RowRange rows)
    {
        (row, end) = (rows.Start, rows.End);
        (reading, wanted) = (access, graph);
        lastPair = default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReadRange(ref TableReader reader, int keyColumn, Span<TermId> keys, Span<TermId> values, Span<TermId> graphs)
    {
        var count = (int)Math.Min(values.Length, end - row);
        reader.Decode(keyColumn + 1, row, Bits(values, count));
        if (!keys.IsEmpty)
        {
            reader.Decode(keyColumn, row, Bits(keys, count));
        }

        if (!graphs.IsEmpty)
        {
            reader.Decode(keyColumn == 0 ? GraphColumn : 0, row, Bits(graphs, count));
        }

        row += count;
        return count;
    }

    private int ReadFiltered(Span<TermId> keys, Span<TermId> values, Span<TermId> graphs)
    {
        var count = 0;
        for (; row < end && count < values.Length; row++)
        {
            if (!TryRead(out var row))
            {
                continue;
            }

            if (!keys.IsEmpty)
            {
                keys[count] = new(row.First);
            }

            if (!graphs.IsEmpty)
            {
                graphs[count] = new(row.Third);
            }

            values[count++] = new(row.Second);
        }

        return count;
    }

    /// <summary>Reads the current row as key, value and graph, unless it is to be skipped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryRead(out Row row)
    {
        if (reading == Access.ByGraphWithObject)
        {
            var (inGraph, subject, @object) = pairsInGraph.Reader.GetRow(this.row);
            row = new(@object, subject, inGraph);
            return @object == wanted.Bits;
        }

        var graph = new TermId(pairs.Reader.Get(GraphColumn, this.row));
        if (reading == Access.OneGraph ? graph != wanted : !scope.Includes(graph))
        {
            row = default;
            return false;
        }

        row = new(pairs.Reader.Get(0, this.row), pairs.Reader.Get(1, this.row), graph.Bits);
        var isRepeat = scope.IsMerged && lastPair == (row.First, row.Second);
        lastPair = (row.First, row.Second);
        return !isRepeat;
    }
}
