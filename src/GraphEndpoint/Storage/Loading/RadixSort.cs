namespace GraphEndpoint.Storage.Loading;

/// <summary>Sorts words by a range of their bits, and keeps the order of those that agree there.</summary>
internal static unsafe class RadixSort
{
    private const int WidestDigit = 11;
    private const int FewWords = 24;

    /// <summary>Afterwards the spans may have changed places: the sorted words are always in the first.</summary>
    public static void Sort(ref Span<ulong> words, ref Span<ulong> spare, int lowestBit, int bitCount)
    {
        if (bitCount == 0)
        {
            return;
        }

        if (words.Length <= FewWords)
        {
            InsertionSort(words, ((1UL << bitCount) - 1) << lowestBit);
            return;
        }

        // Few words are not worth many counters.
        var widest = Math.Min(WidestDigit, Run.BitsFor(words.Length));
        for (var passes = (bitCount + widest - 1) / widest; passes > 0; passes--)
        {
            var width = bitCount / passes;
            if (Distribute(words, spare, lowestBit, width))
            {
                var sorted = spare;
                spare = words;
                words = sorted;
            }

            lowestBit += width;
            bitCount -= width;
        }
    }

    /// <summary>Sorts by one digit into the target, unless all words have the same digit.</summary>
    private static bool Distribute(ReadOnlySpan<ulong> words, Span<ulong> target, int shift, int width)
    {
        var mask = (1UL << width) - 1;
        var places = stackalloc int[1 << width];
        foreach (var word in words)
        {
            places[(word >> shift) & mask]++;
        }

        if (places[(words[0] >> shift) & mask] == words.Length)
        {
            return false;
        }

        for (int digit = 0, place = 0; digit < 1 << width; digit++)
        {
            (places[digit], place) = (place, place + places[digit]);
        }

        foreach (var word in words)
        {
            target[places[(word >> shift) & mask]++] = word;
        }

        return true;
    }

    private static void InsertionSort(Span<ulong> words, ulong mask)
    {
        for (var index = 1; index < words.Length; index++)
        {
            var (word, place) = (words[index], index);
            for (; place > 0 && (words[place - 1] & mask) > (word & mask); place--)
            {
                words[place] = words[place - 1];
            }

            words[place] = word;
        }
    }
}
