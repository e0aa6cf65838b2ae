using System.Runtime.CompilerServices;

namespace GraphEndpoint.Storage.Loading;

/// <summary>
/// Keys that are interned together, so that the two cache misses of each lookup overlap with those of the others.
/// </summary>
internal sealed unsafe class KeyBatch(KeyInterner interner, int capacity) : IDisposable
{
    private readonly NativeBuffer<byte> bytes = new(1024);
    private readonly (int Start, int Length, uint Hash)[] keys = new (int, int, uint)[capacity];
    private readonly int[] numbers = new int[capacity];
    private int count;

    public int ByteCount { get; private set; }

    public ReadOnlySpan<byte> this[int place] => new(bytes.Start + keys[place].Start, keys[place].Length);

    /// <summary>Copies a key, and returns its place in the batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(ReadOnlySpan<byte> key)
    {
        var hash = KeyInterner.Hash(key);
        interner.PrefetchSlot(hash);
        var end = checked(ByteCount + key.Length);
        bytes.Reserve(end);
        key.CopyTo(new(bytes.Start + ByteCount, key.Length));
        keys[count] = (ByteCount, key.Length, hash);
        ByteCount = end;
        return count++;
    }

    /// <summary>Empties the batch, and returns the number of the key at each place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Intern()
    {
        var keys = this.keys.AsSpan(0, count);
        foreach (var key in keys)
        {
            interner.PrefetchEntry(key.Hash);
        }

        for (var place = 0; place < keys.Length; place++)
        {
            numbers[place] = interner.Intern(this[place], keys[place].Hash);
        }

        (count, ByteCount) = (0, 0);
        return numbers;
    }

    public void Dispose() => bytes.Dispose();
}
