using System.Runtime.InteropServices;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

/// <summary>Tells which relations to cut for a pattern whose predicate is a variable. For one thread.</summary>
internal sealed class PredicateCursor(Table table)
{
    private TableReader reader = new(table);
    private KeyFinder nodes = new(0, table.AllRows);
    private TermId[] predicates = [];

    /// <summary>The ascending predicates that have a node as their key in any graph. Valid until the next call.</summary>
    public ReadOnlySpan<TermId> Find(TermId node)
    {
        var rows = nodes.Find(ref reader, node.Bits);
        if (rows.Count > this.predicates.Length)
        {
            this.predicates = new TermId[Math.Max(rows.Count, 2 * this.predicates.Length)];
        }

        var predicates = this.predicates.AsSpan(0, (int)rows.Count);
        reader.Decode(1, rows.Start, MemoryMarshal.Cast<TermId, ulong>(predicates));
        return predicates;
    }
}
