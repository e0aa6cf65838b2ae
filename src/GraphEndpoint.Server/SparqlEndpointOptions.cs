namespace GraphEndpoint.Server;

/// <summary>How a SPARQL endpoint answers.</summary>
public sealed class SparqlEndpointOptions
{
    /// <summary>
    /// How long a query may take, sending its result included; 60 seconds by default, and null for no limit.
    /// A request can ask for less, but not for more.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The time is negative or longer than 40 days.</exception>
    public TimeSpan? Timeout
    {
        get;
        init => field = value < TimeSpan.Zero || value > OptionValues.LongestTimeout
            ? throw new ArgumentOutOfRangeException(nameof(value), value, "A timeout is null or between zero and 40 days.")
            : value;
    } = TimeSpan.FromSeconds(60);

    /// <summary>Whether a query that names no dataset sees the union of all graphs as its default graph.</summary>
    public bool UnionDefaultGraph { get; init; }
}
