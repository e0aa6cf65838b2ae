using System.IO.Hashing;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading.Vertices;

/// <summary>Numbers distinct keys from zero. A key costs its bytes and some 16 more, and no object.</summary>
/// <param name="content">What the keys are, for a message.</param>
internal sealed class KeyNumbers(string content)
{
    /// <summary>Unknown to whoever wrote the data, which therefore cannot be made to collide.</summary>
    private static readonly long Seed = Random.Shared.NextInt64();

    private readonly List<int> starts = [0];
    private byte[] bytes = new byte[256];

    // A slot holds a number plus one.
    private int[] slots = new int[16];

    public int Count => starts.Count - 1;

    public ReadOnlySpan<byte> this[int number] => bytes.AsSpan(starts[number]..starts[number + 1]);

    public int FindOrAdd(ReadOnlySpan<byte> key, out bool isNew)
    {
        var place = PlaceOf(key);
        isNew = slots[place] == 0;
        if (!isNew)
        {
            return slots[place] - 1;
        }

        Append(key);
        slots[place] = Count;
        if (Count > slots.Length / 2)
        {
            slots = new int[2 * slots.Length];
            for (var number = 0; number < Count; number++)
            {
                slots[PlaceOf(this[number])] = number + 1;
            }
        }

        return Count - 1;
    }

    private int PlaceOf(ReadOnlySpan<byte> key)
    {
        var mask = slots.Length - 1;
        var place = (int)XxHash3.HashToUInt64(key, Seed) & mask;
        while (slots[place] != 0 && !key.SequenceEqual(this[slots[place] - 1]))
        {
            place = (place + 1) & mask;
        }

        return place;
    }

    private void Append(ReadOnlySpan<byte> key)
    {
        var end = (long)starts[^1] + key.Length;
        if (end > Array.MaxLength)
        {
            throw new GraphEndpointException($"the {content} take more than 2 GB, which is more than a load can hold");
        }

        if (end > bytes.Length)
        {
            Array.Resize(ref bytes, (int)Math.Min(end + (end / 2), Array.MaxLength));
        }

        key.CopyTo(bytes.AsSpan(starts[^1]));
        starts.Add((int)end);
    }
}
