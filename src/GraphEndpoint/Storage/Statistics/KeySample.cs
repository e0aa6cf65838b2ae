using GraphEndpoint.Storage.Tables;

namespace GraphEndpoint.Storage.Statistics;

/// <summary>Some keys of a column, each of which stands for a number of its rows. It depends on nothing but the column.</summary>
/// <param name="Keys">Ascending.</param>
/// <param name="Weights">The rows that each key stands for. They add up to all rows.</param>
/// <param name="Degrees">The rows that each key has.</param>
/// <param name="IsComplete">Whether these are all the keys.</param>
internal sealed record KeySample(ulong[] Keys, float[] Weights, float[] Degrees, bool IsComplete)
{
    /// <summary>The share of the column's keys that each one stands for.</summary>
    public float[] KeyShares => field ??= ToKeyShares();

    /// <summary>Takes all keys if there are at most so many, and else that of one row from each of so many equal stretches.</summary>
    public static KeySample Of(KeyColumn column, int size)
    {
        if (column.Distinct <= size)
        {
            return OfAll(column);
        }

        var reader = new TableReader(column.Table);
        var stride = (double)column.Count / size;
        var (keys, weights) = (new ulong[size], new float[size]);
        var count = 0;
        for (var stretch = 0; stretch < size; stretch++)
        {
            var key = reader.Get(column.Index, column.Start + SampleMath.RowIn(stretch, size, column.Count));
            if (count == 0 || keys[count - 1] != key)
            {
                keys[count++] = key;
            }

            weights[count - 1] += (float)stride;
        }

        keys = keys[..count];
        var sample = new KeySample(keys, weights[..count], column.DegreesOf(keys), IsComplete: false);
        sample.WeighExactly(leastDegree: 2 * stride, column.Count);
        return sample;
    }

    private static KeySample OfAll(KeyColumn column)
    {
        var reader = new TableReader(column.Table);
        var (keys, degrees) = (new ulong[column.Distinct], new float[column.Distinct]);
        var count = 0;
        for (var row = column.Start; row < column.End; count++)
        {
            keys[count] = reader.Get(column.Index, row);
            var rows = reader.Narrow(column.Index, column.Rows, row, keys[count]);
            degrees[count] = rows.Count;
            row = rows.End;
        }

        degrees = degrees[..count];
        return new(keys[..count], degrees, degrees, IsComplete: true);
    }

    private float[] ToKeyShares()
    {
        var shares = new float[Keys.Length];
        var total = 0f;
        for (var index = 0; index < shares.Length; index++)
        {
            total += shares[index] = Weights[index] / Degrees[index];
        }

        for (var index = 0; index < shares.Length; index++)
        {
            shares[index] /= total;
        }

        return shares;
    }

    /// <summary>A key that covers a whole stretch cannot be missed, so it stands just for itself. The others share the rest.</summary>
    private void WeighExactly(double leastDegree, double rows)
    {
        var others = 0.0;
        for (var index = 0; index < Keys.Length; index++)
        {
            (rows, others) = Degrees[index] >= leastDegree ? (rows - Degrees[index], others) : (rows, others + Weights[index]);
        }

        for (var index = 0; index < Keys.Length; index++)
        {
            Weights[index] = Degrees[index] >= leastDegree ? Degrees[index] : (float)(Weights[index] * Math.Max(rows, 1) / others);
        }
    }
}
