using System.Diagnostics;
using System.Text;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.EndToEnd;

internal sealed record Outcome(int Status, string Output, string Errors);

/// <summary>The built graph-endpoint command as a child process, with a folder of its own for temporary files.</summary>
internal sealed class RunningCommand : IDisposable
{
    /// <summary>Only there so that a hang fails its test.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly ScratchFolder temporary = new();

    public RunningCommand(params string[] arguments)
        : this([], arguments)
    {
    }

    public RunningCommand(Dictionary<string, string> environment, string[] arguments)
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var program = Path.Combine(AppContext.BaseDirectory, "graph-endpoint.dll");
        var start = new ProcessStartInfo(host, [program, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            Environment = { ["TMPDIR"] = temporary.Root, ["TMP"] = temporary.Root },
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        Process = Process.Start(start)!;
    }

    public Process Process { get; }

    public string[] TemporaryFolders => Directory.GetDirectories(temporary.Root);

    public static Task<Outcome> RunAsync(params string[] arguments) => PipeAsync([], arguments);

    public static async Task<Outcome> PipeAsync(byte[] input, params string[] arguments)
    {
        using var command = new RunningCommand(arguments);
        var output = command.Process.StandardOutput.ReadToEndAsync();
        await command.Process.StandardInput.BaseStream.WriteAsync(input);
        command.Process.StandardInput.Close();
        var outcome = await command.EndAsync();
        return outcome with { Output = await output };
    }

    /// <summary>The output of a command that must succeed.</summary>
    public static async Task<string> OutputOfAsync(params string[] arguments)
    {
        var outcome = await RunAsync(arguments);
        Assert.True(outcome.Status == 0, outcome.Errors);
        return outcome.Output;
    }

    /// <summary>Waits for the end, after which no temporary database may be left. Standard output is not read.</summary>
    public async Task<Outcome> EndAsync()
    {
        var errors = await Process.StandardError.ReadToEndAsync().WaitAsync(Patience);
        await Process.WaitForExitAsync().WaitAsync(Patience);
        Assert.Empty(TemporaryFolders);
        return new Outcome(Process.ExitCode, "", errors);
    }

    /// <summary>Waits until <c>serve</c> listens, and gives a client for its address.</summary>
    public async Task<HttpClient> ConnectAsync()
    {
        const string Announcement = "Listening on ";
        var earlier = new StringBuilder();
        while (await Process.StandardError.ReadLineAsync().WaitAsync(Patience) is { } line)
        {
            if (line.StartsWith(Announcement, StringComparison.Ordinal))
            {
                return new HttpClient(new SocketsHttpHandler { UseProxy = false })
                {
                    BaseAddress = new Uri(line[Announcement.Length..]),
                    Timeout = Patience,
                };
            }

            earlier.AppendLine(line);
        }

        throw new InvalidOperationException($"The server did not start: {earlier}");
    }

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
        temporary.Dispose();
    }
}
