using System.Diagnostics;

namespace GraphEndpoint.Benchmarks.Peers;

/// <summary>A peer that reads the data whenever its server starts, so that starting is its load.</summary>
internal abstract class InMemoryEngine : ServerEngine
{
    private string data = "";

    public override bool IsInMemory => true;

    public override Loading Load(string dataFile)
    {
        data = dataFile;
        Install();
        var clock = Stopwatch.StartNew();
        Serve();
        return new(clock.Elapsed, PeakResidentBytes);
    }

    protected abstract void Install();

    protected abstract ChildProcess Start(string dataFile, int port);

    protected override (ChildProcess Server, Endpoint Endpoint) Start()
    {
        var port = FreePorts(1)[0];
        return (Start(data, port), new Endpoint(port));
    }

    protected override bool IsReady(ChildProcess server, Endpoint endpoint) => server.Output.Contains(ServerFiles.ReadyWord);
}
