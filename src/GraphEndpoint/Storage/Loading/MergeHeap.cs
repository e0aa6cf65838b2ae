using System.Runtime.CompilerServices;

namespace GraphEndpoint.Storage.Loading;

/// <summary>An ascending sequence. Implementers are structs, so that the heap is compiled for each and calls nothing.</summary>
internal interface IMergeSource<T>
    where T : struct
{
    bool MoveNext();

    /// <summary>Compares the current items.</summary>
    bool Precedes(ref T other);
}

/// <summary>Merges ascending sequences into one, repeats included.</summary>
internal sealed class MergeHeap<T>(T[] sources)
    where T : struct, IMergeSource<T>
{
    private readonly int[] heap = new int[sources.Length];
    private int count = -1;

    /// <summary>The source whose current item is the least.</summary>
    public ref T Least => ref sources[heap[0]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (count <= 0)
        {
            return count < 0 && Start();
        }

        if (!Least.MoveNext())
        {
            heap[0] = heap[--count];
        }

        if (count > 1)
        {
            SiftDown(0);
        }

        return count > 0;
    }

    private bool Start()
    {
        count = 0;
        for (var index = 0; index < sources.Length; index++)
        {
            if (sources[index].MoveNext())
            {
                heap[count++] = index;
            }
        }

        for (var parent = (count / 2) - 1; parent >= 0; parent--)
        {
            SiftDown(parent);
        }

        return count > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SiftDown(int parent)
    {
        var (heap, all, count) = (this.heap, sources, this.count);
        var sinking = heap[parent];
        for (var child = (2 * parent) + 1; child < count; child = (2 * parent) + 1)
        {
            if (child + 1 < count && all[heap[child + 1]].Precedes(ref all[heap[child]]))
            {
                child++;
            }

            if (!all[heap[child]].Precedes(ref all[sinking]))
            {
                break;
            }

            heap[parent] = heap[child];
            parent = child;
        }

        heap[parent] = sinking;
    }
}
