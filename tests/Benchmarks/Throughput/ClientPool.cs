using System.Diagnostics;
using System.Net.Sockets;

namespace GraphEndpoint.Benchmarks.Throughput;

/// <summary>Clients that work through one sequence of requests without pauses, and put the responses aside to be read later.</summary>
internal sealed class ClientPool
{
    public const int Clients = 8;

    private const int BlockSize = 4 << 20;

    private readonly Endpoint endpoint;
    private readonly byte[][] requests;
    private readonly Response[] responses;
    private int taken;

    public ClientPool(Endpoint endpoint, Query[] queries)
    {
        this.endpoint = endpoint;
        using var connection = new HttpConnection(endpoint.Port);
        requests = Array.ConvertAll(queries, query => connection.Post(query, endpoint));
        responses = new Response[queries.Length];
    }

    /// <summary>The responses to the start of the sequence, as far as the clients came.</summary>
    public ArraySegment<Response> Responses => new(responses, 0, Math.Min(taken, responses.Length));

    /// <summary>Runs until the sequence or the time is at its end. Returns the time that passed, and the clients' processor time.</summary>
    public (TimeSpan Elapsed, TimeSpan Own) Run(TimeSpan duration)
    {
        GC.Collect();
        var before = Environment.CpuUsage.TotalTime;
        var clock = Stopwatch.StartNew();
        var clients = Enumerable.Range(0, Clients)
            .Select(_ => Task.Factory.StartNew(() => Work(clock, duration), TaskCreationOptions.LongRunning));
        try
        {
            Task.WhenAll(clients).GetAwaiter().GetResult();
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            throw new BenchmarkException($"A client of the explore mix got no answer: {failure.Message}");
        }

        return (clock.Elapsed, Environment.CpuUsage.TotalTime - before);
    }

    private void Work(Stopwatch clock, TimeSpan duration)
    {
        using var connection = new HttpConnection(endpoint.Port);

        // Bodies go into large blocks, which the garbage collector does not move.
        var free = Memory<byte>.Empty;
        while (clock.Elapsed < duration && Interlocked.Increment(ref taken) - 1 is var index && index < requests.Length)
        {
            var status = connection.Send(requests[index]);
            var length = connection.Body.Length;
            if (free.Length < length)
            {
                free = GC.AllocateUninitializedArray<byte>(Math.Max(BlockSize, length));
            }

            connection.Body.CopyTo(free.Span);
            responses[index] = new(status, free[..length], connection.Elapsed);
            free = free[length..];
        }
    }

    public readonly record struct Response(int Status, ReadOnlyMemory<byte> Body, TimeSpan Elapsed);
}
