using System.Runtime.CompilerServices;

namespace GraphEndpoint.Storage.Loading;

/// <summary>
/// Keys that are interned together, so that the two cache misses of each lookup overlap with those of the others.
/// </summary>
internal sealed unsafe class KeyBatch(KeyInterner interner, int capacity) : IDisposable
{
    private readonly NativeBuffer<byte> _bytes = new(1024);
    private readonly (int Start, int Length, uint Hash)[] _keys = new (int, int, uint)[capacity];
    private readonly int[] _numbers = new int[capacity];
    private int _count;

    public int ByteCount { get; private set; }

    public ReadOnlySpan<byte> this[int place] => new(_bytes.Start + _keys[place].Start, _keys[place].Length);

    /// <summary>Copies a key, and returns its place in the batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(ReadOnlySpan<byte> key)
    {
        var hash = KeyInterner.Hash(key);
        interner.PrefetchSlot(hash);
        var end = checked(ByteCount + key.Length);
        _bytes.Reserve(end);
        key.CopyTo(new(_bytes.Start + ByteCount, key.Length));
        _keys[_count] = (ByteCount, key.Length, hash);
        ByteCount = end;
        return _count++;
    }

    /// <summary>Empties the batch, and returns the number of the key at each place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Intern()
    {
        var keys = _keys.AsSpan(0, _count);
        foreach (var key in keys)
        {
            interner.PrefetchEntry(key.Hash);
        }

        for (var place = 0; place < keys.Length; place++)
        {
            _numbers[place] = interner.Intern(this[place], keys[place].Hash);
        }

        (_count, ByteCount) = (0, 0);
        return _numbers;
    }

    public void Dispose() => _bytes.Dispose();
}
