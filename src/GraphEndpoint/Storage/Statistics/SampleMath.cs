using System.Runtime.Intrinsics;

namespace GraphEndpoint.Storage.Statistics;

/// <summary>The arithmetic of samples. A fixed vector width rounds alike on all machines.</summary>
internal static class SampleMath
{
    /// <summary>Keeps long products finite, so that a later zero still gives zero.</summary>
    private const float Greatest = 1e30f;

    /// <summary>A share of one for each row of any sample, so that the shares add up to a count.</summary>
    public static float[] Ones { get; } = MakeOnes();

    /// <summary>A row in one of so many equal stretches. It is scattered, as even steps could match a period of the data.</summary>
    public static long RowIn(int stretch, int stretches, long rows)
    {
        var (start, end) = (rows * stretch / stretches, rows * (stretch + 1) / stretches);
        return start + (long)(Scatter(stretch) % (ulong)(end - start));
    }

    /// <summary>48 bits that look random, and depend on the number alone.</summary>
    public static ulong Scatter(int number)
    {
        var bits = (ulong)(number + 1) * 0x9E3779B97F4A7C15;
        return ((bits ^ (bits >> 31)) * 0xBF58476D1CE4E5B9) >> 16;
    }

    public static void Multiply(Span<float> products, ReadOnlySpan<float> factors)
    {
        var index = 0;
        for (; index <= products.Length - Vector128<float>.Count; index += Vector128<float>.Count)
        {
            var product = Vector128.Create<float>(products[index..]) * Vector128.Create(factors[index..]);
            Vector128.MinNative(product, Vector128.Create(Greatest)).CopyTo(products[index..]);
        }

        for (; index < products.Length; index++)
        {
            products[index] = Math.Min(products[index] * factors[index], Greatest);
        }
    }

    /// <summary>The sum of the rows, and that of the shares whose rows are not zero.</summary>
    public static (double Rows, double Share) Total(ReadOnlySpan<float> rows, ReadOnlySpan<float> shares)
    {
        var (rowSums, shareSums) = (Vector128<float>.Zero, Vector128<float>.Zero);
        var index = 0;
        for (; index <= rows.Length - Vector128<float>.Count; index += Vector128<float>.Count)
        {
            var some = Vector128.Create(rows[index..]);
            rowSums += some;
            shareSums += Vector128.GreaterThan(some, Vector128<float>.Zero) & Vector128.Create(shares[index..]);
        }

        double rowSum = Vector128.Sum(rowSums), shareSum = Vector128.Sum(shareSums);
        for (; index < rows.Length; index++)
        {
            rowSum += rows[index];
            shareSum += rows[index] > 0 ? shares[index] : 0;
        }

        return (rowSum, shareSum);
    }

    private static float[] MakeOnes()
    {
        var ones = new float[DataStatistics.LargestSample];
        ones.AsSpan().Fill(1);
        return ones;
    }
}
