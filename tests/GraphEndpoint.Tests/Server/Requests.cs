using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace GraphEndpoint.Tests.Server;

internal sealed record Reply(int Status, string Body, ILookup<string, string> Headers)
{
    public void Refuses(int status, string pattern)
    {
        Assert.True(Status == status, $"expected {status}, but got {Status} {Body}");
        Assert.Matches(pattern, JsonElement.Parse(Body).GetProperty("detail").GetString());
    }
}

/// <summary>Requests written much as they go over the wire: "PUT /store", then headers such as "Accept: text/csv".</summary>
internal static class Requests
{
    public static Task<Reply> QueryAsync(this HttpClient client, string query, params string[] headers) =>
        client.SendAsync("POST /sparql", query, ["Content-Type: application/sparql-query", .. headers]);

    public static Task<Reply> UpdateAsync(this HttpClient client, string update, params string[] headers) =>
        client.SendAsync("POST /update", update, ["Content-Type: application/sparql-update", .. headers]);

    public static Task<Reply> AskAsync(this HttpClient client, string line, params string[] headers) =>
        client.SendAsync(line, (HttpContent?)null, headers);

    public static Task<Reply> SendAsync(this HttpClient client, string line, string body, params string[] headers) =>
        client.SendAsync(line, Encoding.UTF8.GetBytes(body), headers);

    public static Task<Reply> SendAsync(this HttpClient client, string line, byte[] body, params string[] headers) =>
        client.SendAsync(line, new ByteArrayContent(body), headers);

    public static async Task<Reply> SendAsync(this HttpClient client, string line, HttpContent? body, params string[] headers)
    {
        using var request = new HttpRequestMessage(new(line.Split(' ')[0]), line.Split(' ')[1]) { Content = body };
        foreach (var header in headers.Select(header => header.Split(": ", 2)))
        {
            if (!request.Headers.TryAddWithoutValidation(header[0], header[1]))
            {
                body!.Headers.Add(header[0], header[1]);
            }
        }

        using var response = await client.SendAsync(request);
        var fields = response.Headers.Concat(response.Content.Headers)
            .SelectMany(field => field.Value, (field, value) => (field.Key, Value: value))
            .ToLookup(field => field.Key, field => field.Value);
        return new((int)response.StatusCode, await response.Content.ReadAsStringAsync(), fields);
    }

    /// <summary>Opens a connection of its own to the client's server, and sends the text as it is.</summary>
    public static async Task<NetworkStream> BeginRawAsync(this HttpClient client, string text)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(IPAddress.Loopback, client.BaseAddress!.Port);
        await socket.SendAsync(Encoding.UTF8.GetBytes(text));
        return new(socket, ownsSocket: true);
    }
}
