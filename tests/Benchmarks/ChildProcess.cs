using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;

namespace GraphEndpoint.Benchmarks;

/// <summary>A program that we started, with its output and its peak memory. Disposing it ends it.</summary>
internal sealed class ChildProcess : IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan StartLimit = TimeSpan.FromMinutes(10);

    private readonly BlockingCollection<string?> lines = [];
    private readonly Process process;
    private long peakResidentBytes;

    public ChildProcess(string program, string folder, params string[] arguments)
        : this(program, folder, arguments, hasInput: false)
    {
    }

    public ChildProcess(string program, string folder, string[] arguments, bool hasInput)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = hasInput,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception failure)
        {
            throw new BenchmarkException(failure.Message);
        }

        process.OutputDataReceived += (_, line) => lines.Add(line.Data);
        process.ErrorDataReceived += (_, line) => lines.Add(line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Output => string.Join('\n', lines).Trim();

    public Stream Input => process.StandardInput.BaseStream;

    /// <summary>As of the last time that the memory was sampled.</summary>
    public TimeSpan ProcessorTime { get; private set; }

    public long ResidentBytes
    {
        get
        {
            process.Refresh();
            return process.HasExited ? throw Failure($"ended with status {process.ExitCode}") : process.WorkingSet64;
        }
    }

    public static bool AreOnPath(params string[] programs)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return programs.All(program => path.Any(place => File.Exists(Path.Combine(place, program))));
    }

    /// <summary>Runs a program to its end, and returns what it printed.</summary>
    public static string Run(string program, string folder, params string[] arguments)
    {
        using var child = new ChildProcess(program, folder, arguments);
        child.WaitForSuccess();
        return child.Output;
    }

    /// <summary>The kernel's high-water mark, which goes with the process: after its end, the last one seen.</summary>
    public long SamplePeakResidentBytes()
    {
        try
        {
            process.Refresh();
            peakResidentBytes = Math.Max(peakResidentBytes, process.PeakWorkingSet64);
            ProcessorTime = process.TotalProcessorTime;
        }
        catch (Exception failure) when (failure is InvalidOperationException or Win32Exception)
        {
            // It has ended.
        }

        return peakResidentBytes;
    }

    /// <summary>Removes the next line from the output. Null if none comes in time, or the program has ended.</summary>
    public string? TakeLine(TimeSpan limit) => limit > TimeSpan.Zero && lines.TryTake(out var line, limit) ? line : null;

    public void WaitForSuccess()
    {
        while (!process.WaitForExit(PollInterval))
        {
            SamplePeakResidentBytes();
        }

        // Only the wait without a limit also waits for the last output.
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw Failure($"ended with status {process.ExitCode}");
        }
    }

    public void WaitUntil(Func<bool> isReady)
    {
        var clock = Stopwatch.StartNew();
        while (!isReady())
        {
            if (process.WaitForExit(PollInterval))
            {
                process.WaitForExit();
                throw Failure("ended before it was ready");
            }

            if (clock.Elapsed > StartLimit)
            {
                throw Failure("did not become ready");
            }
        }
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
        lines.Dispose();
    }

    private BenchmarkException Failure(string what) => new($"{process.StartInfo.FileName} {what}:\n{Output}");
}
