namespace GraphEndpoint.Benchmarks.Peers;

/// <summary>The small servers that put a library behind HTTP. Each takes its data and a port, and prints a word when it listens.</summary>
internal static class ServerFiles
{
    public const string ReadyWord = "listening";

    public static void CopyTo(string folder, params string[] names)
    {
        Directory.CreateDirectory(folder);
        foreach (var name in names)
        {
            File.Copy(Path.Combine(Places.Sources, "Peers", "Servers", name), Path.Combine(folder, name), overwrite: true);
        }
    }
}
