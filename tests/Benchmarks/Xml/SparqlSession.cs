using System.Net;
using System.Text;

namespace GraphEndpoint.Benchmarks.Xml;

/// <summary>Asks our server, with further fields in each form.</summary>
internal sealed class SparqlSession(GraphEndpointEngine engine, string extraFields = "") : IJoinSession
{
    /// <summary>The server ends a late query itself, and so stays warm. The client only guards against one that does not.</summary>
    private static readonly TimeSpan ClientLimit = 2 * HttpConnection.DefaultTimeLimit;

    private HttpConnection? connection;

    public Reply Ask(DescendantJoin join, TimeSpan limit)
    {
        connection ??= new HttpConnection(engine.Serve().Port, ClientLimit);
        var form = $"query={Uri.EscapeDataString(join.Sparql)}&timeout={(int)limit.TotalSeconds}{extraFields}";
        var status = (HttpStatusCode)Send(connection, form);
        var body = Encoding.UTF8.GetString(connection.Body);
        return status switch
        {
            HttpStatusCode.OK => new(connection.Elapsed, body.Split("\r\n", StringSplitOptions.RemoveEmptyEntries)[1..]),
            HttpStatusCode.ServiceUnavailable => throw new TimeoutException(),
            _ => throw new IOException($"status {(int)status}: {body.ReplaceLineEndings(" ")}"),
        };
    }

    public void Dispose()
    {
        connection?.Dispose();
        connection = null;
        engine.Stop();
    }

    private int Send(HttpConnection open, string form)
    {
        try
        {
            return open.Send(open.Post("/sparql", form, "text/csv"));
        }
        catch (IOException)
        {
            Dispose();
            throw;
        }
    }
}
