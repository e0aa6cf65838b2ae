using System.Runtime.InteropServices;
using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

/// <summary>Tells which relations to cut for a pattern whose predicate is a variable. For one thread.</summary>
internal sealed class PredicateCursor(ChangedTable table)
{
    private ChangedRows rows = new(table);
    private ulong[] predicates = new ulong[16];

    /// <summary>The ascending predicates that have a node as their key in any graph. Valid until the next call.</summary>
    public ReadOnlySpan<TermId> Find(TermId node)
    {
        rows.Start(RowPrefix.Of(node.Bits));
        var count = 0;
        while ((count += rows.Read([], predicates.AsSpan(count), [], predicates.Length - count)) == predicates.Length)
        {
            Array.Resize(ref predicates, 2 * count);
        }

        return MemoryMarshal.Cast<ulong, TermId>(predicates.AsSpan(0, count));
    }
}
