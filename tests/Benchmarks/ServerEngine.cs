using System.Net;
using System.Net.Sockets;

namespace GraphEndpoint.Benchmarks;

/// <summary>An engine whose server is a child process.</summary>
internal abstract class ServerEngine : IEngine
{
    private ChildProcess? server;
    private Endpoint? endpoint;
    private long earlierPeak;

    public long PeakResidentBytes => Math.Max(earlierPeak, server?.SamplePeakResidentBytes() ?? 0);

    /// <summary>What the server has resident just now, mapped files included.</summary>
    public long ResidentBytes => server?.ResidentBytes ?? 0;

    public abstract TimeSpan Load(string dataFile);

    public Endpoint Serve()
    {
        if (endpoint is null)
        {
            (server, endpoint) = Start();
            server.WaitUntil(() => IsReady(server, endpoint));
        }

        return endpoint;
    }

    public void Stop()
    {
        earlierPeak = PeakResidentBytes;
        server?.Dispose();
        (server, endpoint) = (null, null);
    }

    public void Dispose() => Stop();

    /// <summary>Loopback ports that are free just now, all different.</summary>
    protected static int[] FreePorts(int count)
    {
        var listeners = Enumerable.Range(0, count).Select(_ => new TcpListener(IPAddress.Loopback, 0)).ToList();
        listeners.ForEach(listener => listener.Start());
        int[] ports = [.. listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port)];
        listeners.ForEach(listener => listener.Dispose());
        return ports;
    }

    /// <summary>Counts another process of the engine, such as its loader, towards the peak.</summary>
    protected void CountMemoryOf(ChildProcess process) => earlierPeak = Math.Max(earlierPeak, process.SamplePeakResidentBytes());

    protected abstract (ChildProcess Server, Endpoint Endpoint) Start();

    protected abstract bool IsReady(ChildProcess server, Endpoint endpoint);
}
