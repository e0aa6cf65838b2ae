using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats;

/// <summary>How many bytes something may have.</summary>
/// <param name="Bytes">The most that is allowed.</param>
/// <param name="Subject">What a refusal calls the thing, such as "the upload".</param>
/// <param name="Option">The option that raises the limit.</param>
internal readonly record struct SizeLimit(long Bytes, string Subject, string Option)
{
    /// <exception cref="TooLargeException">The size is over the limit.</exception>
    public void Check(long size)
    {
        if (size > Bytes)
        {
            throw new TooLargeException(
                FormattableString.Invariant($"{Subject} is larger than the {Bytes:N0} bytes that {Option} allows"));
        }
    }

    /// <summary>A function that adds up the sizes it is given, from any thread, and checks the sum.</summary>
    public Action<int> StartCounting()
    {
        var (limit, total) = (this, 0L);
        return count => limit.Check(Interlocked.Add(ref total, count));
    }
}

internal sealed class TooLargeException(string message) : GraphEndpointException(message);
