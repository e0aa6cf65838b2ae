using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Tables;

/// <summary>A set of id tuples that numbers them in order of arrival. Joins, groups and DISTINCT all rest on it.</summary>
/// <remarks>
/// Single ids that lie close together, as the ordinals of similar terms and small integers do, index an array: the window.
/// All other keys are hashed. Any number of threads may find keys while none adds.
/// </remarks>
internal sealed class KeyTable(int width)
{
    public const int Absent = -1;

    private const int FirstCapacity = 16;

    /// <summary>So many rows are hashed, and their slots asked for, before the first is looked at.</summary>
    private const int RowsAhead = 64;
    private const int MostSlotsInCache = 1 << 15;
    private const int MostPlacesForEachKey = 8;

    /// <summary>Open addressing. A slot holds the upper half of the hash above the key's number plus one, or zero.</summary>
    private ulong[] slots = new ulong[2 * FirstCapacity];
    private int slotsUsed;
    private TermId[] keys = new TermId[FirstCapacity * width];

    /// <summary>For each id from <see cref="windowStart"/> on, its number plus one, or zero.</summary>
    private int[] window = [];
    private ulong windowStart;

    public int Count { get; private set; }

    public long SizeInBytes => (sizeof(ulong) * ((long)slots.Length + keys.Length)) + (sizeof(int) * (long)window.Length);

    public ReadOnlySpan<TermId> this[int number] => keys.AsSpan(number * width, width);

    public int Find(ReadOnlySpan<TermId> key) => width == 1 && key[0].Bits - windowStart < (ulong)window.Length
        ? window[key[0].Bits - windowStart] - 1
        : Probe(new OneRow(key), 0, mayAdd: false);

    /// <summary>Adds the key, and says whether it is new.</summary>
    public bool TryAdd(ReadOnlySpan<TermId> key)
    {
        var count = Count;
        return FindOrAdd(key) == count;
    }

    public int FindOrAdd(ReadOnlySpan<TermId> key) => width == 1 && key[0].Bits - windowStart < (ulong)window.Length
        ? FindOrAddInWindow(key[0])
        : Probe(new OneRow(key), 0, mayAdd: true);

    /// <summary>Gives the number of each row's key, or <see cref="Absent"/>.</summary>
    public void Find(TermId[][] columns, int count, Span<int> numbers) => Number(columns, numbers[..count], mayAdd: false);

    /// <summary>Gives the number of each row's key. New keys are numbered in the order of the rows.</summary>
    public void FindOrAdd(TermId[][] columns, int count, Span<int> numbers) => Number(columns, numbers[..count], mayAdd: true);

    /// <summary>Copies one column of the keys from a number on.</summary>
    public void CopyColumn(int column, int firstNumber, Span<TermId> target)
    {
        var source = keys.AsSpan((firstNumber * width) + column);
        for (var index = 0; index < target.Length; index++)
        {
            target[index] = source[index * width];
        }
    }

    /// <summary>Scales the hash's well-mixed upper bits to the table.</summary>
    private static int Home(ulong hash, int slotCount) => (int)(((hash >> 32) * (uint)slotCount) >> 32);

    private void Number(TermId[][] columns, Span<int> numbers, bool mayAdd)
    {
        for (var start = 0; start < numbers.Length; start += RowsAhead)
        {
            var part = numbers.Slice(start, Math.Min(RowsAhead, numbers.Length - start));
            if (width == 1 && window.Length > 0)
            {
                NumberByWindow(columns[0].AsSpan(start, part.Length), part, mayAdd);
            }
            else if (width == 1)
            {
                NumberSingles(columns[0].AsSpan(start, part.Length), part, mayAdd);
            }
            else if (width == 2)
            {
                NumberByHash(new TwoColumns(columns[0].AsSpan(start), columns[1].AsSpan(start)), part, mayAdd);
            }
            else
            {
                NumberByHash(new ManyColumns(columns.AsSpan(0, width), start), part, mayAdd);
            }
        }
    }

    private void NumberByWindow(ReadOnlySpan<TermId> ids, Span<int> numbers, bool mayAdd)
    {
        var (places, start) = (window, windowStart);
        for (var row = 0; row < ids.Length; row++)
        {
            var place = ids[row].Bits - start;
            var number = place < (ulong)places.Length ? places[place] - 1 : Absent;
            if (mayAdd ? number == Absent : slotsUsed > 0 && place >= (ulong)places.Length)
            {
                number = mayAdd ? FindOrAdd(ids.Slice(row, 1)) : Find(ids.Slice(row, 1));
                (places, start) = (window, windowStart);
            }

            numbers[row] = number;
        }
    }

    private void NumberSingles(ReadOnlySpan<TermId> ids, Span<int> numbers, bool mayAdd)
    {
        var rows = new OneColumn(ids);
        Prefetch(rows, ids.Length);
        for (var row = 0; row < ids.Length; row++)
        {
            // Adding a key may have opened a window.
            numbers[row] = window.Length == 0 ? Probe(rows, row, mayAdd) : FindOrAdd(ids.Slice(row, 1));
        }
    }

    private void NumberByHash<TRows>(TRows rows, Span<int> numbers, bool mayAdd)
        where TRows : IKeyRows, allows ref struct
    {
        Prefetch(rows, numbers.Length);
        for (var row = 0; row < numbers.Length; row++)
        {
            numbers[row] = Probe(rows, row, mayAdd);
        }
    }

    private unsafe void Prefetch<TRows>(TRows rows, int count)
        where TRows : IKeyRows, allows ref struct
    {
        if (Sse.IsSupported && slots.Length > MostSlotsInCache)
        {
            fixed (ulong* first = slots)
            {
                for (var row = 0; row < count; row++)
                {
                    Sse.Prefetch0(first + Home(rows.Hash(row), slots.Length));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Probe<TRows>(TRows rows, int row, bool mayAdd)
        where TRows : IKeyRows, allows ref struct
    {
        var table = slots;
        var hash = rows.Hash(row);
        for (var index = Home(hash, table.Length); ; index = (index + 1) & (table.Length - 1))
        {
            var slot = table[index];
            if (slot == 0)
            {
                return mayAdd ? Add(rows, row, hash, index) : Absent;
            }

            if ((slot ^ hash) >> 32 == 0 && rows.IsAt(row, keys, (int)slot - 1))
            {
                return (int)slot - 1;
            }
        }
    }

    private int Add<TRows>(TRows rows, int row, ulong hash, int index)
        where TRows : IKeyRows, allows ref struct
    {
        MakeRoomForKey();
        rows.CopyTo(row, keys, Count);
        slots[index] = (hash & ~(ulong)uint.MaxValue) | (uint)++Count;
        if (2 * ++slotsUsed == slots.Length)
        {
            Grow();
        }

        return Count - 1;
    }

    private int FindOrAddInWindow(TermId id)
    {
        ref var place = ref window[id.Bits - windowStart];
        if (place == 0)
        {
            MakeRoomForKey();
            keys[Count] = id;
            place = ++Count;
        }

        return place - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeRoomForKey()
    {
        if (Count * width == keys.Length)
        {
            var longer = GC.AllocateUninitializedArray<TermId>(checked(2 * keys.Length));
            keys.CopyTo(longer, 0);
            keys = longer;
        }
    }

    private void Grow()
    {
        var hadWindow = window.Length > 0;
        if (width == 1 && (ChooseWindow() || hadWindow))
        {
            PlaceSingles();
            return;
        }

        var old = slots;
        slots = new ulong[checked(2 * old.Length)];
        foreach (var slot in old)
        {
            if (slot != 0)
            {
                Place(slot);
            }
        }
    }

    /// <summary>The margins make a window grow by a factor each time, so that moving it takes linear time in all.</summary>
    private bool ChooseWindow()
    {
        var (least, most) = (ulong.MaxValue, 0UL);
        foreach (var id in keys.AsSpan(0, Count))
        {
            // Unbound is far from all others, and is left to the slots.
            (least, most) = (Math.Min(least, id.Bits - 1), Math.Max(most, id.Bits));
        }

        var span = most - least;
        var isDense = span <= Math.Min((ulong)Count * MostPlacesForEachKey, int.MaxValue / 4);
        window = isDense ? new int[span + (span / 4) + (span / 2)] : [];
        windowStart = least + 1 - (span / 4);
        return isDense;
    }

    private void PlaceSingles()
    {
        slots = new ulong[window.Length > 0 ? 2 * FirstCapacity : checked((int)BitOperations.RoundUpToPowerOf2((uint)Count * 3))];
        slotsUsed = 0;
        for (var number = 0; number < Count; number++)
        {
            var place = keys[number].Bits - windowStart;
            if (place < (ulong)window.Length)
            {
                window[place] = number + 1;
            }
            else
            {
                Place((IKeyRows.Mix(0, keys[number]) & ~(ulong)uint.MaxValue) | (uint)(number + 1));
                slotsUsed++;
            }
        }
    }

    private void Place(ulong slot)
    {
        var index = Home(slot, slots.Length);
        while (slots[index] != 0)
        {
            index = (index + 1) & (slots.Length - 1);
        }

        slots[index] = slot;
    }
}
