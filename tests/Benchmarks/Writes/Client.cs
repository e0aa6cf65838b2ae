using System.Globalization;
using System.Text;

namespace GraphEndpoint.Benchmarks.Writes;

/// <summary>One connection to our server. Any refusal or wrong row count is a <see cref="BenchmarkException"/>.</summary>
internal sealed class Client(Endpoint endpoint) : IDisposable
{
    private readonly HttpConnection connection = new(endpoint.Port);

    /// <summary>Runs some work for each of so many clients at once, each on a thread of its own.</summary>
    public static Task[] StartMany(Endpoint endpoint, int count, Action<Client, int> work) =>
    [
        .. Enumerable.Range(0, count).Select(number => Task.Factory.StartNew(
            () =>
            {
                using var client = new Client(endpoint);
                work(client, number);
            },
            TaskCreationOptions.LongRunning)),
    ];

    public TimeSpan Update(string text) => Send(connection.Request("POST", "/update", "application/sparql-update", text));

    public TimeSpan Put(string graph, string triples) =>
        Send(connection.Request("PUT", $"/store?graph={Uri.EscapeDataString(graph)}", "application/n-triples", triples));

    public TimeSpan Run(Query query) =>
        query.FaultOf(connection.Send(connection.Post(query, endpoint)), connection.Body, isPeer: false) is { } fault
            ? throw new BenchmarkException($"{query.Name}: {fault}")
            : connection.Elapsed;

    /// <summary>The query, expecting as many rows as this server gives.</summary>
    public Query AsAnswered(Query query)
    {
        Send(connection.Post(query, endpoint));
        return query with { ExpectedRows = query.CountRows(connection.Body) };
    }

    public string[] Lines(string query, string accept)
    {
        Send(connection.Post("/sparql", $"query={Uri.EscapeDataString(query)}", accept));
        return BodyLines();
    }

    public long CountTriples() => long.Parse(Lines("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", "text/csv")[1], CultureInfo.InvariantCulture);

    /// <summary>The sum of a metric's series.</summary>
    public double Metric(string name)
    {
        Send(connection.Get("/metrics"));
        var series = BodyLines().Where(line => line.Split(' ', '{')[0] == name).ToList();
        return series.Count > 0
            ? series.Sum(line => double.Parse(line[(line.LastIndexOf('}') + 1)..].Split(' ')[1], CultureInfo.InvariantCulture))
            : throw new BenchmarkException($"/metrics has no {name}.");
    }

    public void Dispose() => connection.Dispose();

    private string[] BodyLines() => Encoding.UTF8.GetString(connection.Body).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    private TimeSpan Send(byte[] request) => connection.Send(request) is >= 300 and var status
        ? throw new BenchmarkException($"status {status}: {Encoding.UTF8.GetString(connection.Body)}")
        : connection.Elapsed;
}
