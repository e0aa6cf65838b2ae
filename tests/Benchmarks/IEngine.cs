namespace GraphEndpoint.Benchmarks;

/// <summary>A database under measurement, which keeps all its files in one folder. Disposing it ends its processes.</summary>
internal interface IEngine : IDisposable
{
    /// <summary>Whether it has no database on disk, and reads the data whenever its server starts.</summary>
    bool IsInMemory { get; }

    /// <summary>The most memory that its server has had resident, apart from a server that only loaded.</summary>
    long PeakResidentBytes { get; }

    /// <summary>Loads N-Triples into the empty folder, durably.</summary>
    Loading Load(string dataFile);

    /// <summary>Starts the server unless it runs, and returns once it is ready.</summary>
    Endpoint Serve();

    /// <summary>Ends the server, which is the one sure way to end a query that has run out of time.</summary>
    void Stop();
}

/// <summary>How long a load took, and the most memory that it had resident.</summary>
internal sealed record Loading(TimeSpan Time, long PeakResidentBytes);

/// <summary>Where an engine answers on the loopback address.</summary>
/// <param name="Port">The port of /sparql.</param>
/// <param name="NTriplesType">The media type by which the engine knows N-Triples.</param>
/// <param name="ExtraFields">What to append to the form, encoded.</param>
internal sealed record Endpoint(int Port, string NTriplesType = "application/n-triples", string ExtraFields = "");

/// <summary>A failure whose message tells the user what to do.</summary>
internal sealed class BenchmarkException(string message) : Exception(message);
