using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks;

/// <summary>What a request and a command cost when there is next to nothing to do.</summary>
internal static class FloorBenchmark
{
    private const int Starts = 11;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(1);

    public static bool Run(WorkFolder work, BenchmarkSet set) => work.Run(set, engine =>
    {
        var query = set.Queries.FirstOrDefault(query => query.Name is "L1" or "E01") ?? set.Queries[0];
        Console.WriteLine($"## floor, {set.Name}\n");
        WriteHeader("request", "median, ms", "over the bare exchange");
        WriteRequests(engine.Serve(), query);
        engine.Stop();

        Console.WriteLine();
        WriteHeader("command, from start to exit", "median, ms");
        var folder = work.PathOf(set.Name, GraphEndpointEngine.Name);
        WriteCommand("`--version`", work.Command, folder, "--version");
        WriteCommand("`query` that matches nothing", work.Command, folder, "query", "--db", "db", Query.MatchingNothing.Text);
        WriteCommand($"`query` {query.Name}", work.Command, folder, "query", "--db", "db", query.Text);

        var dataFile = work.Unpack(set);
        using var data = File.OpenRead(dataFile);
        var (size, reading) = (Mebibytes(data.Length), WorkFolder.TimeReading(dataFile).TotalSeconds);
        Console.WriteLine($"\nReading the {Figure(size)} MiB of N-Triples from the page cache takes {Figure(reading)} s.\n");
        return true;
    });

    private static void WriteRequests(Endpoint endpoint, Query query)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var bare = new HttpConnection(((IPEndPoint)listener.LocalEndpoint).Port);
        var accepted = listener.AcceptSocket();
        new Thread(() => AnswerBlindly(accepted)) { IsBackground = true }.Start();

        using var connection = new HttpConnection(endpoint.Port);
        (string Label, HttpConnection Connection, byte[] Request)[] requests =
        [
            ("a bare exchange with a thread that sends a fixed response", bare, bare.Get("/")),
            ("`/healthz`", connection, connection.Get("/healthz")),
            ("a query that matches nothing", connection, connection.Post(Query.MatchingNothing, endpoint)),
            (query.Name, connection, connection.Post(query, endpoint)),
        ];
        var contenders = requests.Select(Func<TimeSpan> (one) => () => Time(one.Connection, one.Request)).ToArray();
        Turns.Medians(contenders, leastRounds: 1, WarmUp);
        var medians = Turns.Medians(contenders, leastRounds: 11, Budget);
        foreach (var (request, median) in requests.Zip(medians))
        {
            WriteRow(request.Label, Figure(median), Figure(median / medians[0]));
        }
    }

    private static TimeSpan Time(HttpConnection connection, byte[] request) => connection.Send(request) is not 200 and var status
        ? throw new BenchmarkException($"A request was answered with status {status}.")
        : connection.Elapsed;

    /// <summary>A request this small arrives in one piece.</summary>
    private static void AnswerBlindly(Socket socket)
    {
        using (socket)
        {
            socket.NoDelay = true;
            var request = new byte[4096];
            while (socket.Receive(request, SocketFlags.None, out var error) > 0 && error == SocketError.Success)
            {
                socket.Send("HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n"u8);
            }
        }
    }

    private static void WriteCommand(string label, string command, string folder, params string[] arguments)
    {
        var times = Enumerable.Range(0, Starts).Select(_ =>
        {
            var clock = Stopwatch.StartNew();
            using var child = new ChildProcess(command, folder, arguments);
            child.WaitForSuccess();
            return clock.Elapsed.TotalMilliseconds;
        });
        WriteRow(label, Figure(times.Median()));
    }
}
