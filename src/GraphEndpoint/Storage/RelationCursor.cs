using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

/// <summary>
/// Scans and cuts a relation, for one thread. It remembers where it was, so keys that repeat or ascend are found fastest.
/// Any id may be passed; one that is not stored matches nothing.
/// </summary>
internal sealed class RelationCursor
{
    private const int GraphColumn = 2;

    private readonly Relation _relation;
    private readonly Direction _direction;
    private readonly GraphScope _scope;

    // How the scope is served. With _graph bound, the rows are those of just that named graph.
    private Access _access;
    private TermId _graph;

    private PairFinder _pairs;
    private PairFinder _pairsInGraph;

    // What Read has yet to return, and how.
    private long _row;
    private long _end;
    private Access _reading;
    private TermId _wanted;
    private (ulong Key, ulong Value) _lastPair;

    public RelationCursor(Relation relation, Direction direction, GraphScope scope)
    {
        (_relation, _direction, _scope) = (relation, direction, scope);
        var table = relation.TableOf(direction);
        _pairs = new(new(table), 0, table.AllRows);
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

    /// <summary>While this is bound, scans, cuts and checks see only that graph, and only if it is in the scope.</summary>
    public TermId OnlyGraph
    {
        get;
        set
        {
            if (field != value)
            {
                field = value;
                ChooseAccess();
            }
        }
    }

    /// <summary>Starts on all rows, by key and value.</summary>
    public void Scan() => Start(_access switch
    {
        Access.Nothing => default,
        Access.ByGraph => _pairsInGraph.AllRows,
        _ => _pairs.AllRows,
    });

    /// <summary>Starts on the rows with a key, by value.</summary>
    public void Cut(TermId key)
    {
        var rows = _access == Access.Nothing ? default : Finder.Find(key);
        Start(rows);

        // A popular object may have far more rows in other graphs than this graph has in all.
        if (_access == Access.OneGraph && _graph.IsBound && rows.Count > _pairsInGraph.AllRows.Count)
        {
            Start(_pairsInGraph.AllRows);
            (_reading, _wanted) = (Access.ByGraphWithObject, key);
        }
    }

    /// <summary>Starts on the rows of one pair, by graph.</summary>
    public void Cut(TermId key, TermId value) => Start(FindPair(key, value));

    /// <summary>Whether a pair is in the scope. This does not disturb the rows that are being read.</summary>
    public bool Contains(TermId key, TermId value)
    {
        if (_access == Access.Whole)
        {
            return _pairs.Contains(key, value);
        }

        var rows = FindPair(key, value);
        if (_access != Access.Filtered)
        {
            return !rows.IsEmpty;
        }

        for (var row = rows.Start; row < rows.End; row++)
        {
            if (_scope.Includes(new(_pairs.Reader.Get(GraphColumn, row))))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Returns the next rows of the last scan or cut: as many as fit in the values, and fewer only at the end.
    /// Keys and graphs that are not wanted may be empty. In a merged scope, the graph is the least that holds the pair.
    /// </summary>
    public int Read(Span<TermId> keys, Span<TermId> values, Span<TermId> graphs) => _reading switch
    {
        Access.Whole => ReadRange(ref _pairs.Reader, 0, keys, values, graphs),
        Access.ByGraph => ReadRange(ref _pairsInGraph.Reader, 1, keys, values, graphs),
        _ => ReadFiltered(keys, values, graphs),
    };

    private ref PairFinder Finder => ref _access == Access.ByGraph ? ref _pairsInGraph : ref _pairs;

    private static Span<ulong> Bits(Span<TermId> ids, int count) => MemoryMarshal.Cast<TermId, ulong>(ids[..count]);

    private void ChooseAccess()
    {
        ref readonly var record = ref _relation.Record;
        var (least, greatest) = (record.LeastGraph, record.GreatestGraph);
        if ((OnlyGraph.IsBound ? OnlyGraph : _scope.SoleGraph) is not { } graph)
        {
            var isWhole = _scope.IncludesAll(least, greatest) && (!_scope.IsMerged || record.DistinctPairs == _relation.Count);
            _access = isWhole ? Access.Whole : _scope.IncludesNone(least, greatest) ? Access.Nothing : Access.Filtered;
        }
        else if (graph < least || graph > greatest || !_scope.Includes(graph))
        {
            _access = Access.Nothing;
        }
        else
        {
            _access = least == greatest ? Access.Whole : EnterGraph(graph);
        }
    }

    private Access EnterGraph(TermId graph)
    {
        _graph = graph;
        if (graph == TermId.DefaultGraph)
        {
            return Access.OneGraph;
        }

        var reader = new TableReader(_relation.ByGraph);
        var rows = reader.Find(graph.Bits);
        _pairsInGraph = new(reader, 1, rows);
        if (rows.IsEmpty)
        {
            return Access.Nothing;
        }

        return _direction == Direction.Forward ? Access.ByGraph : Access.OneGraph;
    }

    private RowRange FindPair(TermId key, TermId value)
    {
        var rows = _access == Access.Nothing ? default : Finder.Find(key, value);
        return _access == Access.OneGraph ? _pairs.Reader.Narrow(GraphColumn, rows, rows.Start, _graph.Bits) : rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Start(RowRange rows)
    {
        (_row, _end) = (rows.Start, rows.End);
        (_reading, _wanted) = (_access, _graph);
        _lastPair = default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReadRange(ref TableReader reader, int keyColumn, Span<TermId> keys, Span<TermId> values, Span<TermId> graphs)
    {
        var count = (int)Math.Min(values.Length, _end - _row);
        reader.Decode(keyColumn + 1, _row, Bits(values, count));
        if (!keys.IsEmpty)
        {
            reader.Decode(keyColumn, _row, Bits(keys, count));
        }

        if (!graphs.IsEmpty)
        {
            reader.Decode(keyColumn == 0 ? GraphColumn : 0, _row, Bits(graphs, count));
        }

        _row += count;
        return count;
    }

    private int ReadFiltered(Span<TermId> keys, Span<TermId> values, Span<TermId> graphs)
    {
        var count = 0;
        for (; _row < _end && count < values.Length; _row++)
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
        if (_reading == Access.ByGraphWithObject)
        {
            var (inGraph, subject, @object) = _pairsInGraph.Reader.GetRow(_row);
            row = new(@object, subject, inGraph);
            return @object == _wanted.Bits;
        }

        var graph = new TermId(_pairs.Reader.Get(GraphColumn, _row));
        if (_reading == Access.OneGraph ? graph != _wanted : !_scope.Includes(graph))
        {
            row = default;
            return false;
        }

        row = new(_pairs.Reader.Get(0, _row), _pairs.Reader.Get(1, _row), graph.Bits);
        var isRepeat = _scope.IsMerged && _lastPair == (row.First, row.Second);
        _lastPair = (row.First, row.Second);
        return !isRepeat;
    }
}
