namespace GraphEndpoint.Storage.Statistics;

/// <summary>How the rows of one column, the driver, join with those of another, the partner.</summary>
/// <param name="FanOut">The partner's rows for an average row of the driver.</param>
/// <param name="KeyShare">The share of the driver's keys that the partner has.</param>
/// <param name="Lifts">
/// For each key of the driver's sample, its rows in the partner relative to the average; null if none has any. Side by side, the lifts
/// of several partners are the characteristic sets of the sample, with their multiplicities.
/// </param>
internal sealed record Overlap(double FanOut, double KeyShare, float[]? Lifts)
{
    /// <summary>What we count when a sample has none: a match that was just missed, or that is among the unmerged changes.</summary>
    public const double UnseenMatches = 0.3;

    /// <summary>Fewer matches than this say little about their share.</summary>
    private const int EnoughMatches = 8;

    public static Overlap Of(KeyColumn driver, KeySample sample, KeyColumn partner, FrequentValues frequent)
    {
        var degrees = partner.DegreesOf(sample.Keys);
        var tally = Tally.Of(sample, degrees, frequent);
        var lifts = tally.Matches == 0 ? null : ToLifts(degrees, (tally.Rows + tally.FrequentRows) / driver.Count);

        // Things of one kind tend to be neighbours in the dictionary, so the matches may all lie in a small part of either column.
        var isEnough = sample.IsComplete || tally.Matches >= EnoughMatches;
        if (!isEnough && partner.Within(driver) is var candidates && candidates.Distinct <= sample.Keys.Length)
        {
            var all = KeySample.Of(candidates, sample.Keys.Length);
            var exact = Tally.Of(all, driver.DegreesOf(all.Keys), FrequentValues.None);
            return new(Math.Max(exact.Rows, UnseenMatches) / driver.Count, Math.Max(exact.Matches, UnseenMatches) / driver.Distinct, lifts);
        }

        var part = isEnough ? driver : driver.Within(partner);
        var partShare = (double)part.Count / driver.Count;
        if (partShare < 0.5)
        {
            sample = KeySample.Of(part, Math.Max(sample.Keys.Length, EnoughMatches));
            tally = Tally.Of(sample, partner.DegreesOf(sample.Keys), frequent);
        }
        else
        {
            (part, partShare) = (driver, 1);
        }

        var rows = tally.Rows + (sample.IsComplete ? tally.FrequentRows : RowsOf(frequent, driver));
        if (tally.Matches > 0)
        {
            return new(rows / driver.Count, tally.KeyShare * partShare, lifts);
        }

        var unseen = UnseenMatches * (sample.IsComplete ? 1 : Math.Min((double)part.Count / sample.Keys.Length, partner.Count));
        return new((rows + unseen) / driver.Count, unseen / driver.Count, lifts);
    }

    /// <summary>The join on the partner's frequent values, which a sample of the driver would either miss or overrate.</summary>
    private static double RowsOf(FrequentValues frequent, KeyColumn driver)
    {
        var degrees = driver.DegreesOf(frequent.Keys);
        var rows = 0.0;
        for (var index = 0; index < degrees.Length; index++)
        {
            rows += (double)degrees[index] * frequent.Counts[index];
        }

        return rows;
    }

    private static float[] ToLifts(float[] degrees, double average)
    {
        for (var index = 0; index < degrees.Length; index++)
        {
            degrees[index] = (float)(degrees[index] / average);
        }

        return degrees;
    }

    /// <summary>What a sample says of a join. The rows on the partner's frequent values are kept apart from the others.</summary>
    private readonly record struct Tally(int Matches, double Rows, double FrequentRows, double KeyShare)
    {
        public static Tally Of(KeySample sample, float[] degrees, FrequentValues frequent)
        {
            var (matches, rows, frequentRows, keyShare) = (0, 0.0, 0.0, 0.0);
            for (var index = 0; index < degrees.Length; index++)
            {
                if (degrees[index] > 0)
                {
                    var isFrequent = Array.BinarySearch(frequent.Keys, sample.Keys[index]) >= 0;
                    (isFrequent ? ref frequentRows : ref rows) += (double)sample.Weights[index] * degrees[index];
                    keyShare += sample.KeyShares[index];
                    matches++;
                }
            }

            return new(matches, rows, frequentRows, keyShare);
        }
    }
}
