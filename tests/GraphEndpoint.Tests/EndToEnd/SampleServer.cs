using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.EndToEnd;

/// <summary><c>graph-endpoint serve</c> on the sample and two small named graphs.</summary>
public sealed class SampleServer : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly RunningCommand command;

    public SampleServer()
    {
        var graphs = scratch.Write("graphs.trig", "<urn:g1> { <urn:s> <urn:p> 1 } <urn:g2> { <urn:s> <urn:p> 2 }");
        command = new RunningCommand("serve", "--urls", "http://127.0.0.1:0", Sample.Data, graphs);
    }

    public HttpClient Client { get; private set; } = null!;

    public async Task InitializeAsync() => Client = await command.ConnectAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        Client?.Dispose();
        command.Dispose();
        scratch.Dispose();
    }
}
