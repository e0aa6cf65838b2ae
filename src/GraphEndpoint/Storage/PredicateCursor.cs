using System.Runtime.InteropServices;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

/// <summary>Tells which relations to cut for a pattern whose predicate is a variable. For one thread.</summary>
internal sealed class PredicateCursor(Table table)
{
    private TableReader _reader = new(table);
    private KeyFinder _nodes = new(0, table.AllRows);
    private TermId[] _predicates = [];

    /// <summary>The ascending predicates that have a node as their key in any graph. Valid until the next call.</summary>
    public ReadOnlySpan<TermId> Find(TermId node)
    {
        var rows = _nodes.Find(ref _reader, node.Bits);
        if (rows.Count > _predicates.Length)
        {
            _predicates = new TermId[Math.Max(rows.Count, 2 * _predicates.Length)];
        }

        var predicates = _predicates.AsSpan(0, (int)rows.Count);
        _reader.Decode(1, rows.Start, MemoryMarshal.Cast<TermId, ulong>(predicates));
        return predicates;
    }
}
