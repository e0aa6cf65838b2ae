using System.Runtime.CompilerServices;

namespace GraphEndpoint.Storage.Tables;

/// <summary>A row of a <see cref="Table"/>.</summary>
internal readonly record struct Row(ulong First, ulong Second, ulong Third)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Precedes(in Row other)
    {
        if (First != other.First)
        {
            return First < other.First;
        }

        return Second != other.Second ? Second < other.Second : Third < other.Third;
    }
}

/// <summary>The rows from <paramref name="Start"/> up to, but without, <paramref name="End"/>.</summary>
internal readonly record struct RowRange(long Start, long End)
{
    public long Count => End - Start;

    public bool IsEmpty => Start == End;
}
