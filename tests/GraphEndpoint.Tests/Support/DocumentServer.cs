using System.Net;
using System.Net.Sockets;
using System.Text;

namespace GraphEndpoint.Tests.Support;

/// <summary>A web server on loopback with canned answers, which counts the connections made to it.</summary>
internal sealed class DocumentServer : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly Dictionary<string, byte[]> answers = [];
    private int connections;

    public DocumentServer()
    {
        listener.Start();
        Url = $"http://{listener.LocalEndpoint}";
        _ = Task.Run(AcceptAsync);
    }

    /// <summary>Without a slash at the end.</summary>
    public string Url { get; }

    public int Connections => Volatile.Read(ref connections);

    public string Serve(string path, string type, string text) => Serve(path, type, Encoding.UTF8.GetBytes(text));

    public string Serve(string path, string type, byte[] body) =>
        Answer(path, $"200 OK\r\nContent-Type: {type}\r\nContent-Length: {body.Length}", body);

    public string Redirect(string path, string location) => Answer(path, $"302 Found\r\nLocation: {location}\r\nContent-Length: 0", []);

    /// <summary>A path that takes the request and never answers.</summary>
    public string Stall(string path)
    {
        answers[path] = [];
        return Url + path;
    }

    public string Answer(string path, string statusAndHeaders, byte[] body)
    {
        answers[path] = [.. Encoding.ASCII.GetBytes($"HTTP/1.1 {statusAndHeaders}\r\nConnection: close\r\n\r\n"), .. body];
        return Url + path;
    }

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync()
    {
        while (true)
        {
            var client = await listener.AcceptTcpClientAsync();
            Interlocked.Increment(ref connections);
            _ = AnswerAsync(client);
        }
    }

    private async Task AnswerAsync(TcpClient client)
    {
        using var connection = client;
        using var reader = new StreamReader(client.GetStream());
        var path = (await reader.ReadLineAsync())!.Split(' ')[1];
        while (await reader.ReadLineAsync() is not (null or ""))
        {
            // The headers play no part.
        }

        var answer = answers.GetValueOrDefault(path) ?? "HTTP/1.1 404 Not Found\r\nConnection: close\r\n\r\n"u8.ToArray();
        await (answer.Length == 0 ? reader.ReadToEndAsync() : client.GetStream().WriteAsync(answer).AsTask());
    }
}
