using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Statistics;

namespace GraphEndpoint.Planning;

/// <summary>
/// A pattern between two variables that both have other patterns. Their stars take the joins at its two ends to be independent;
/// a sample of its rows tells by how much they are not.
/// </summary>
internal sealed class Bridge(int triple, TripleEstimate estimate, Star subjects, Star objects, DataStatistics statistics)
{
    /// <summary>With fewer rows of the sample than this, a difference from independence may be chance.</summary>
    private const double EnoughRows = 4;

    private readonly ulong self = 1UL << triple;
    private Dictionary<ulong, double>? known;

    /// <summary>The degrees of the sample's rows, by end and then by the partner's number.</summary>
    private float[]?[]? degrees;

    private KeyColumn Forward => estimate.Ends[0].Column!;

    /// <summary>The logarithm of the factor that corrects the rows of a subset.</summary>
    public double LogLiftOf(ulong subset)
    {
        subset &= subjects.Triples | objects.Triples;
        if ((subset & self) == 0 || (subset & subjects.Triples) == self || (subset & objects.Triples) == self)
        {
            return 0;
        }

        return (known ??= []).TryGetValue(subset, out var log) ? log : known[subset] = Math.Log(LiftOf(subset));
    }

    private double LiftOf(ulong subset)
    {
        var twins = subset & subjects.Triples & objects.Triples;
        if (twins != self)
        {
            return LiftOfTwin(twins);
        }

        // The stars tell without any probing if too few rows of the sample would be left.
        var size = (int)Math.Min(DataStatistics.LargestSample, Forward.Count);
        if (size * Math.Min(subjects.JoinOf(subset).Rows, objects.JoinOf(subset).Rows) < EnoughRows * estimate.Rows)
        {
            return 1;
        }

        Span<float> left = stackalloc float[size], right = stackalloc float[size];
        var (leftRows, leftMatches) = Join(subjects, Direction.Forward, subset, left);
        var (rightRows, rightMatches) = Join(objects, Direction.Backward, subset, right);
        SampleMath.Multiply(left, right);
        var (rows, matches) = SampleMath.Total(left, SampleMath.Ones);
        var expected = leftMatches * rightMatches / size;
        if (Math.Max(matches, expected) < EnoughRows)
        {
            return 1;
        }

        return matches == 0 ? Overlap.UnseenMatches / expected : rows * size / (leftRows * rightRows);
    }

    /// <summary>Of patterns between the same two variables, each but the first is asked for a sample of the first one's pairs.</summary>
    private double LiftOfTwin(ulong twins)
    {
        // Twins may point either way, and must all agree on the first, so they ask the star whose own first end comes first.
        var (one, other) = (subjects.EndOf(subjects.FirstOf(twins)), objects.EndOf(objects.FirstOf(twins)));
        var isTied = !one.Precedes(other) && !other.Precedes(one);
        var star = (isTied ? subjects.Variable.Index < objects.Variable.Index : one.Precedes(other)) ? subjects : objects;
        var first = star.FirstOf(twins);
        if (first == triple || subjects.EndOf(first) is not { Relation: { } relation, Column: not null } end)
        {
            return 1;
        }

        var table = estimate.Ends[0].Relation!.Stored.TableOf(end.Direction);
        var size = Math.Min(DataStatistics.LargestSample, end.Column.Count);
        var independent = estimate.Rows * Math.Exp(LogSelectivityOf(subjects) + LogSelectivityOf(objects));
        var found = statistics.PairsOf(relation.Stored.Forward, table);
        return found > 0 ? found / independent : Math.Min(1, Overlap.UnseenMatches / size / independent);

        double LogSelectivityOf(Star each) => each.JoinOf(self | (1UL << first)).LogSelectivity;
    }

    private (double Rows, double Matches) Join(Star star, Direction end, ulong subset, Span<float> rows)
    {
        rows.Fill(1);
        degrees ??= new float[]?[2 * PatternEstimates.MostTriples];
        for (var rest = subset & star.Triples & ~self; rest != 0;)
        {
            var partner = star.FirstOf(rest);
            rest &= ~(1UL << partner);
            if (star.EndOf(partner).Column is { } column)
            {
                var slot = ((int)end * PatternEstimates.MostTriples) + partner;
                SampleMath.Multiply(rows, degrees[slot] ??= statistics.DegreesOf(Forward.Table, end, column));
            }
        }

        return SampleMath.Total(rows, SampleMath.Ones);
    }
}
