using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Changes;

/// <summary>The cursor of a relation with unmerged changes. Keys and pairs that have none go to the cursor of its tables.</summary>
internal sealed class OverlayCursor : RelationCursor
{
    private const int CandidateRows = 64;

    private readonly TableCursor unchanged;
    private readonly RelationChanges changes;
    private readonly ChangeFilter filter;
    private readonly Direction direction;
    private readonly GraphScope scope;

    // How the scope is served, and its graph if it has just one.
    private Access access;
    private TermId graph;

    // What Read has yet to return, and how.
    private ChangedRows rows;
    private ChangedRows rowsByGraph;
    private Access reading;
    private RowPrefix started;
    private TermId wanted;
    private (ulong Key, ulong Value) lastPair;
    private ulong[]? candidates;

    public OverlayCursor(StoredRelation stored, RelationChanges changes, Direction direction, GraphScope scope)
    {
        (this.changes, filter, this.direction, this.scope) = (changes, changes.Filter, direction, scope);
        unchanged = new(stored, direction, scope);
        (rows, rowsByGraph) = (new(Table), new(changes.ByGraph));
        ChooseAccess();
    }

    private enum Access : byte
    {
        /// <summary>No row is in the scope.</summary>
        Nothing,

        /// <summary>The rows have no changes, and come from the other cursor.</summary>
        Unchanged,

        /// <summary>Every row of the direction's table is in the scope, and no pair needs to be skipped.</summary>
        Whole,

        /// <summary>One graph's part of the table by graph.</summary>
        ByGraph,

        /// <summary>One graph's part of the table by graph, keeping the rows with the wanted object as a backward cut.</summary>
        ByGraphWithObject,

        /// <summary>The direction's table, keeping the rows of the wanted graph.</summary>
        OneGraph,

        /// <summary>The direction's table, asking the scope about each row.</summary>
        Filtered,
    }

    public override Table? PlainTable => unchanged.PlainTable;

    public override long MostRows => reading switch
    {
        Access.Nothing => 0,
        Access.Unchanged => unchanged.MostRows,
        Access.ByGraph or Access.ByGraphWithObject => changes.ByGraph.Count(started),
        _ => Table.Count(started),
    };

    private ChangedTable Table => direction == Direction.Forward ? changes.Forward : changes.Backward;

    public override void Scan(IdRange keys) =>
        Start(access, access == Access.ByGraph ? RowPrefix.Of(graph.Bits, keys) : RowPrefix.Of(keys));

    public override void Cut(TermId key)
    {
        if (filter.MayHave(direction, key.Bits))
        {
            CutChanged(key);
        }
        else
        {
            reading = Access.Unchanged;
            unchanged.Cut(key);
        }
    }

    public override void Cut(TermId key, TermId value)
    {
        if (filter.MayHave(direction, key.Bits, value.Bits))
        {
            Start(access, PrefixOf(key, value));
        }
        else
        {
            reading = Access.Unchanged;
            unchanged.Cut(key, value);
        }
    }

    public override bool Contains(TermId key, TermId value) =>
        filter.MayHave(direction, key.Bits, value.Bits) ? ContainsChanged(key, value) : unchanged.Contains(key, value);

    public override int Read(Span<TermId> keys, Span<TermId> values, Span<TermId> graphs) =>
        reading == Access.Unchanged ? unchanged.Read(keys, values, graphs) : ReadChanged(Bits(keys), Bits(values), Bits(graphs));

    public override long CountRows() => reading switch
    {
        Access.Unchanged => unchanged.CountRows(),
        Access.Whole or Access.ByGraph => MostRows,
        _ => base.CountRows(),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void MarkChanged(ReadOnlySpan<TermId> keys, Span<RowRange> rows, RowRange mark)
    {
        for (var index = 0; index < keys.Length; index++)
        {
            if (filter.MayHave(direction, keys[index].Bits))
            {
                rows[index] = mark;
            }
        }
    }

    protected override void ChooseAccess()
    {
        unchanged.OnlyGraph = OnlyGraph;
        var (least, greatest) = (changes.LeastGraph, changes.GreatestGraph);
        if ((OnlyGraph.IsBound ? OnlyGraph : scope.SoleGraph) is not { } sole)
        {
            var isWhole = scope.IncludesAll(least, greatest) && (!scope.IsMerged || changes.DistinctPairs == Table.RowCount);
            access = isWhole ? Access.Whole : scope.IncludesNone(least, greatest) ? Access.Nothing : Access.Filtered;
        }
        else if (sole < least || sole > greatest || !scope.Includes(sole))
        {
            access = Access.Nothing;
        }
        else
        {
            graph = sole;
            access = least == greatest ? Access.Whole : sole.IsBound && direction == Direction.Forward ? Access.ByGraph : Access.OneGraph;
        }
    }

    private static Span<ulong> Bits(Span<TermId> ids) => MemoryMarshal.Cast<TermId, ulong>(ids);

    private RowPrefix PrefixOf(TermId key, TermId value) => access switch
    {
        Access.ByGraph => RowPrefix.Of(graph.Bits, key.Bits, value.Bits),
        Access.OneGraph => RowPrefix.Of(key.Bits, value.Bits, graph.Bits),
        _ => RowPrefix.Of(key.Bits, value.Bits),
    };

    private void CutChanged(TermId key)
    {
        // A popular object may have far more rows in other graphs than this graph has in all.
        if (access == Access.OneGraph && graph.IsBound
            && Table.Count(RowPrefix.Of(key.Bits)) > changes.ByGraph.Count(RowPrefix.Of(graph.Bits)))
        {
            Start(Access.ByGraphWithObject, RowPrefix.Of(graph.Bits));
            wanted = key;
        }
        else
        {
            Start(access, access == Access.ByGraph ? RowPrefix.Of(graph.Bits, key.Bits) : RowPrefix.Of(key.Bits));
        }
    }

    private bool ContainsChanged(TermId key, TermId value)
    {
        if (access != Access.Filtered)
        {
            return access != Access.Nothing && (access == Access.ByGraph ? changes.ByGraph : Table).Count(PrefixOf(key, value)) > 0;
        }

        var pair = new ChangedRows(Table);
        pair.Start(PrefixOf(key, value));
        while (pair.TryRead(out var row))
        {
            if (scope.Includes(new(row.Third)))
            {
                return true;
            }
        }

        return false;
    }

    private void Start(Access how, in RowPrefix prefix)
    {
        (reading, started, wanted, lastPair) = (how, prefix, graph, default);
        if (how is Access.ByGraph or Access.ByGraphWithObject)
        {
            rowsByGraph.Start(prefix);
        }
        else if (how != Access.Nothing)
        {
            rows.Start(prefix);
        }
    }

    private int ReadChanged(Span<ulong> keys, Span<ulong> values, Span<ulong> graphs) => reading switch
    {
        Access.Nothing => 0,
        Access.Whole => rows.Read(keys, values, graphs, values.Length),
        Access.ByGraph => rowsByGraph.Read(graphs, keys, values, values.Length),
        _ => ReadFiltered(keys, values, graphs),
    };

    private int ReadFiltered(Span<ulong> keys, Span<ulong> values, Span<ulong> graphs)
    {
        candidates ??= new ulong[3 * CandidateRows];
        var someKeys = candidates.AsSpan(0, CandidateRows);
        var someValues = candidates.AsSpan(CandidateRows, CandidateRows);
        var someGraphs = candidates.AsSpan(2 * CandidateRows);
        var count = 0;
        for (var hasMore = true; hasMore && count < values.Length;)
        {
            var limit = Math.Min(CandidateRows, values.Length - count);
            var read = reading == Access.ByGraphWithObject
                ? rowsByGraph.Read(someGraphs, someValues, someKeys, limit)
                : rows.Read(someKeys, someValues, someGraphs, limit);
            hasMore = read == limit;
            for (var row = 0; row < read; row++)
            {
                if (IsWanted(someKeys[row], someValues[row], someGraphs[row]))
                {
                    lastPair = (someKeys[row], someValues[row]);
                    ChangedRows.Put(keys, count, someKeys[row]);
                    ChangedRows.Put(graphs, count, someGraphs[row]);
                    values[count++] = someValues[row];
                }
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsWanted(ulong key, ulong value, ulong inGraph) => reading switch
    {
        Access.ByGraphWithObject => key == wanted.Bits,
        Access.OneGraph => inGraph == wanted.Bits,
        _ => scope.Includes(new(inGraph)) && !(scope.IsMerged && lastPair == (key, value)),
    };
}
