using System.Text.Json;
using GraphEndpoint.Cli.Terminal;

namespace GraphEndpoint.Cli.Shell.Input;

/// <summary>The statements that were typed, oldest first. The file has one a line, as a JSON string, and shells may share it.</summary>
internal sealed class History
{
    public const int Kept = 1000;
    private const int LongestEntry = 16 * 1024;

    private readonly List<string> entries = [];
    private string? path;

    public History(string? path)
    {
        this.path = path;
        WithFile(Load);
    }

    /// <summary>Null for a user without a home.</summary>
    public static string? UsualPath => StateFolder is { Length: > 0 } folder ? Path.Combine(folder, "graph-endpoint", "history") : null;

    public IReadOnlyList<string> Entries => entries;

    private static string? StateFolder => Environment.GetEnvironmentVariable("XDG_STATE_HOME") switch
    {
        { Length: > 0 } folder => folder,
        _ when OperatingSystem.IsWindows() => Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData),
        _ when Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) is { Length: > 0 } home =>
            Path.Combine(home, ".local", "state"),
        _ => null,
    };

    public void Add(string entry)
    {
        if (entry.Length <= LongestEntry && entry != entries.LastOrDefault())
        {
            entries.Add(entry);
            WithFile(file => Write(file, FileMode.Append, [entry]));
        }
    }

    private void Load(string file)
    {
        if (File.Exists(file))
        {
            entries.AddRange(File.ReadLines(file).Select(Decode).OfType<string>());
        }

        if (entries.Count > 2 * Kept)
        {
            entries.RemoveRange(0, entries.Count - Kept);
            Write(file, FileMode.Create, entries);
        }
    }

    private static string? Decode(string line)
    {
        try
        {
            return JsonSerializer.Deserialize<string>(line);
        }
        catch (JsonException)
        {
            // Another shell may have been killed while it wrote.
            return null;
        }
    }

    private static void Write(string file, FileMode mode, List<string> texts)
    {
        var options = new FileStreamOptions { Mode = mode, Access = FileAccess.Write, Share = FileShare.ReadWrite };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        using var output = new StreamWriter(file, options);
        texts.ForEach(text => output.WriteLine(JsonSerializer.Serialize(text)));
    }

    private void WithFile(Action<string> work)
    {
        try
        {
            if (path is not null)
            {
                work(path);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            StandardStreams.Say($"warning: the history will not be kept: {error.Message}");
            path = null;
        }
    }
}
