using System.Buffers;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace GraphEndpoint.Benchmarks;

/// <summary>A kept-alive HTTP/1.1 connection to a loopback port, on one blocking socket.</summary>
/// <remarks>Most queries take under a millisecond, of which HttpClient's changes of thread would be a visible share.</remarks>
internal sealed class HttpConnection : IDisposable
{
    public static readonly TimeSpan DefaultTimeLimit = TimeSpan.FromSeconds(60);

    private const int BufferSize = 1 << 16;

    private readonly ArrayBufferWriter<byte> body = new(BufferSize);
    private readonly StringBuilder line = new();
    private readonly int port;
    private readonly TimeSpan timeLimit;
    private NetworkStream output;
    private BufferedStream input;
    private bool isClosedByServer;
    private long started;

    public HttpConnection(int port, TimeSpan? timeLimit = null)
    {
        this.port = port;
        this.timeLimit = timeLimit ?? DefaultTimeLimit;
        (output, input) = Connect();
    }

    /// <summary>The body of the last response.</summary>
    public ReadOnlySpan<byte> Body => body.WrittenSpan;

    /// <summary>From sending the last request to reading the last byte of its response.</summary>
    public TimeSpan Elapsed { get; private set; }

    public static bool IsTimeOut(Exception failure) => failure.InnerException is SocketException { SocketErrorCode: SocketError.TimedOut };

    public byte[] Get(string path) => Encoding.ASCII.GetBytes($"GET {path} HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\n\r\n");

    public byte[] Post(Query query, Endpoint endpoint, string extraFields = "") => Post(
        "/sparql",
        $"query={Uri.EscapeDataString(query.Text)}{endpoint.ExtraFields}{extraFields}",
        query.YieldsGraph ? endpoint.NTriplesType : "application/sparql-results+json");

    public byte[] Post(string path, string form, string accept) => Encoding.ASCII.GetBytes(
        $"POST {path} HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\nAccept: {accept}\r\n" +
        $"Content-Type: application/x-www-form-urlencoded\r\nContent-Length: {form.Length}\r\n\r\n{form}");

    public byte[] Request(string method, string path, string contentType, string content) => Encoding.UTF8.GetBytes(
        $"{method} {path} HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\n" +
        $"Content-Type: {contentType}\r\nContent-Length: {Encoding.UTF8.GetByteCount(content)}\r\n\r\n{content}");

    /// <summary>Returns the status. Throws an <see cref="IOException"/> if the response breaks off or takes too long.</summary>
    public int Send(byte[] request)
    {
        if (isClosedByServer || output.Socket.Poll(0, SelectMode.SelectRead))
        {
            Dispose();
            (output, input) = Connect();
        }

        body.ResetWrittenCount();
        started = Stopwatch.GetTimestamp();
        output.Write(request);
        var status = int.Parse(ReadLine().Split(' ')[1], CultureInfo.InvariantCulture);
        var headers = ReadHeaders();
        if (headers.TryGetValue("Content-Length", out var length))
        {
            ReadBody(int.Parse(length, CultureInfo.InvariantCulture));
        }
        else if (headers.GetValueOrDefault("Transfer-Encoding") == "chunked")
        {
            ReadChunks();
        }
        else if (status != (int)HttpStatusCode.NoContent)
        {
            throw new IOException("the response has neither a length nor chunks");
        }

        Elapsed = Stopwatch.GetElapsedTime(started);
        isClosedByServer = "close".Equals(headers.GetValueOrDefault("Connection"), StringComparison.OrdinalIgnoreCase);
        return status;
    }

    public void Dispose()
    {
        input.Dispose();
        output.Dispose();
    }

    private (NetworkStream Output, BufferedStream Input) Connect()
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp)
        {
            NoDelay = true,
            ReceiveTimeout = (int)timeLimit.TotalMilliseconds,
        };
        socket.Connect(IPAddress.Loopback, port);
        var stream = new NetworkStream(socket, ownsSocket: true);
        return (stream, new BufferedStream(stream, BufferSize));
    }

    private Dictionary<string, string> ReadHeaders()
    {
        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        while (ReadLine().Split(':', 2) is [var name, var value])
        {
            headers[name] = value.Trim();
        }

        return headers;
    }

    private void ReadChunks()
    {
        while (Convert.ToInt32(ReadLine().Split(';')[0], 16) is > 0 and var size)
        {
            ReadBody(size);
            ReadLine();
        }

        ReadHeaders();
    }

    private void ReadBody(int length)
    {
        input.ReadExactly(body.GetSpan(length)[..length]);
        body.Advance(length);
        if (Stopwatch.GetElapsedTime(started) > timeLimit)
        {
            throw new IOException("no complete answer in time", new SocketException((int)SocketError.TimedOut));
        }
    }

    private string ReadLine()
    {
        line.Clear();
        for (var next = input.ReadByte(); next != '\n'; next = input.ReadByte())
        {
            line.Append(next >= 0 ? (char)next : throw new IOException("the server closed the connection"));
        }

        return line.ToString().TrimEnd();
    }
}
