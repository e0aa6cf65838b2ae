using System.Runtime.CompilerServices;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Matching;

/// <summary>One side of an intersection: the ascending values of a key. A short list stays decoded while its key repeats.</summary>
internal sealed class CutList(RelationCursor cursor)
{
    /// <summary>Against a list this many times longer, a search for each candidate beats reading along.</summary>
    private const int LengthWorthSearching = 24;

    private TermId[]? buffer;
    private TermId[]? common;
    private TermId key;
    private int filled;
    private int position;
    private int reads;
    private bool hasMore = true;

    /// <summary>No less than the number of values.</summary>
    public long Length { get; private set; }

    public void Open(TermId next)
    {
        position = 0;
        if (next != key || reads != 1 || hasMore)
        {
            cursor.Cut(key = next);
            (Length, filled, reads, hasMore) = (cursor.MostRows, 0, 0, true);
        }
    }

    /// <summary>Gives the next values: as many as fit, and fewer only at the end.</summary>
    public int Take(Span<TermId> values)
    {
        var count = 0;
        while (count < values.Length && (position < filled || Refill()))
        {
            var some = Math.Min(values.Length - count, filled - position);
            buffer.AsSpan(position, some).CopyTo(values[count..]);
            position += some;
            count += some;
        }

        return count;
    }

    /// <summary>Moves the candidates that are in the list to the front, and returns their number. They ascend from call to call.</summary>
    /// <param name="candidates">Some values of another list.</param>
    /// <param name="lengthOfOther">The length of that list.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Keep(Span<TermId> candidates, long lengthOfOther)
    {
        var count = 0;
        if (Length > LengthWorthSearching * lengthOfOther)
        {
            foreach (var candidate in candidates)
            {
                candidates[count] = candidate;
                count += cursor.Contains(key, candidate) ? 1 : 0;
            }

            return count;
        }

        var found = Batch.Reserve(ref common, candidates.Length);
        for (var next = 0; next < candidates.Length && (position < filled || Refill());)
        {
            count += SortedIds.Intersect(candidates, ref next, buffer.AsSpan(0, filled), ref position, found.AsSpan(count));
        }

        found.AsSpan(0, count).CopyTo(candidates);
        return count;
    }

    private bool Refill()
    {
        if (!hasMore)
        {
            return false;
        }

        var room = Batch.Reserve(ref buffer, (int)Math.Min(Length + 1, Batch.MaxRows));
        (filled, position) = (cursor.Read([], room, []), 0);
        hasMore = filled == room.Length;
        reads++;
        return filled > 0;
    }
}
