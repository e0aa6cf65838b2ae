using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Files;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>Items that are either in memory or in a mapped file, whose pages are checked as they are read.</summary>
internal readonly unsafe struct PackedArray<T>
    where T : unmanaged
{
    private readonly T[]? items;
    private readonly MappedFile? file;
    private readonly long offset;

    public PackedArray(T[] items) => (this.items, Length) = (items, items.Length);

    public PackedArray(MappedFile file, long offset, int length) => (this.file, this.offset, Length) = (file, offset, length);

    public int Length { get; }

    public ReadOnlySpan<T> All => Slice(0, Length);

    public ref readonly T this[int index] => ref Slice(index, 1)[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<T> Slice(int start, int count) =>
        file is null ? items.AsSpan(start, count) : new(file.Read(offset + ((long)start * sizeof(T)), (long)count * sizeof(T)), count);
}
