using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace GraphEndpoint.Benchmarks;

/// <summary>An engine whose server is a child process.</summary>
internal abstract class ServerEngine : IEngine
{
    private ChildProcess? server;
    private Endpoint? endpoint;
    private long earlierPeak;

    public virtual bool IsInMemory => false;

    public long PeakResidentBytes => Math.Max(earlierPeak, server?.SamplePeakResidentBytes() ?? 0);

    /// <summary>What the server has resident just now, mapped files included.</summary>
    public long ResidentBytes => server?.ResidentBytes ?? 0;

    /// <summary>Times a loader that is a process of its own.</summary>
    public static Loading RunLoader(string program, string folder, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using var loader = new ChildProcess(program, folder, arguments);
        loader.WaitForSuccess();
        return new(clock.Elapsed, loader.SamplePeakResidentBytes());
    }

    public abstract Loading Load(string dataFile);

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
    public static int[] FreePorts(int count)
    {
        var listeners = Enumerable.Range(0, count).Select(_ => new TcpListener(IPAddress.Loopback, 0)).ToList();
        listeners.ForEach(listener => listener.Start());
        int[] ports = [.. listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port)];
        listeners.ForEach(listener => listener.Dispose());
        return ports;
    }

    /// <summary>Ends a server that has done the load, so that the memory for serving is seen by itself. Returns its peak.</summary>
    protected long StopAfterLoading()
    {
        Stop();
        var peak = earlierPeak;
        earlierPeak = 0;
        return peak;
    }

    protected abstract (ChildProcess Server, Endpoint Endpoint) Start();

    protected abstract bool IsReady(ChildProcess server, Endpoint endpoint);
}
