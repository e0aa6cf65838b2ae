using System.Diagnostics;
using System.Text;

namespace GraphEndpoint.Benchmarks.Xml;

/// <summary>BaseX with its default settings, as a console on standard input and output. It opens no port.</summary>
internal sealed class BaseXSession(string folder) : IJoinSession
{
    public const string Name = "BaseX";

    private const string Jar = "/usr/share/java/basex.jar";
    private const string Prompt = "> ";

    private ChildProcess? console;

    private string[] JavaArguments => ["-Xmx4g", $"-Dorg.basex.path={folder}/", "-cp", Jar, "org.basex.BaseX"];

    public static void CheckInstalled()
    {
        if (!File.Exists(Jar) || !ChildProcess.AreOnPath("java"))
        {
            throw new BenchmarkException($"BaseX needs java and {Jar}; on Debian, install basex.");
        }
    }

    public Loading Load(string document) =>
        ServerEngine.RunLoader("java", folder, [.. JavaArguments, "-c", $"CREATE DB {DescendantJoin.Graph} {document}"]);

    public Reply Ask(DescendantJoin join, TimeSpan limit)
    {
        if (console is null)
        {
            console = new ChildProcess("java", folder, JavaArguments, hasInput: true);
            Run(console, $"OPEN {DescendantJoin.Graph}", "Database ", HttpConnection.DefaultTimeLimit);
        }

        return Run(console, $"XQUERY {join.XQuery}", "Query executed in ", limit);
    }

    public void Dispose()
    {
        console?.Dispose();
        console = null;
    }

    private Reply Run(ChildProcess running, string command, string lastLineStart, TimeSpan limit)
    {
        var values = new List<string>();
        var clock = Stopwatch.StartNew();
        running.Input.Write(Encoding.UTF8.GetBytes(command + "\n"));
        running.Input.Flush();
        while (running.TakeLine(limit - clock.Elapsed) is { } printed)
        {
            var line = printed.StartsWith(Prompt, StringComparison.Ordinal) ? printed[Prompt.Length..] : printed;
            if (line.StartsWith(lastLineStart, StringComparison.Ordinal))
            {
                return new(clock.Elapsed, values);
            }

            if (line.Length > 0)
            {
                values.Add(line);
            }
        }

        // Only ending the console ends its query. An error is a code in brackets, which no last line follows.
        Dispose();
        throw values.Find(line => line.StartsWith('[')) is { } error ? new IOException(error) : new TimeoutException();
    }
}
