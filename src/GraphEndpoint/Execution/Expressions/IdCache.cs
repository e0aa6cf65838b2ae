using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Expressions;

/// <summary>Remembers one result for each of a bounded number of slots. It starts small and grows while it keeps missing.</summary>
internal sealed class IdCache<T>
    where T : struct
{
    private const int FirstSize = 16;
    private const int LargestSize = 1 << 13;

    private Entry[] entries = new Entry[FirstSize];
    private int misses;

    /// <summary>The place for a bound id's result. If it is not known, the caller must fill it in.</summary>
    public ref T SlotOf(TermId id, out bool isKnown)
    {
        ref var entry = ref EntryOf(id);
        isKnown = entry.Id == id;
        if (!isKnown && ++misses > entries.Length && entries.Length < LargestSize)
        {
            entries = new Entry[entries.Length * 8];
            misses = 0;
            entry = ref EntryOf(id);
        }

        entry.Id = id;
        return ref entry.Result;
    }

    private ref Entry EntryOf(TermId id) => ref entries[(int)((id.Bits * 0x9E3779B97F4A7C15) >> 40) & (entries.Length - 1)];

    private struct Entry
    {
        public TermId Id;
        public T Result;
    }
}
