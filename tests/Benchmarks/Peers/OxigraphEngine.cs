namespace GraphEndpoint.Benchmarks.Peers;

/// <summary>Oxigraph's WebAssembly build from npm, in memory. It says little about the native one.</summary>
internal sealed class OxigraphEngine(string home) : InMemoryEngine
{
    public const string Name = "oxigraph";

    private const string Script = "oxigraph-server.js";

    public static void CheckInstalled()
    {
        if (!ChildProcess.AreOnPath("node", "npm"))
        {
            throw new BenchmarkException("Oxigraph needs node and npm on the PATH. On Debian: apt-get install nodejs npm.");
        }
    }

    protected override void Install()
    {
        ServerFiles.CopyTo(home, Script);
        if (!Directory.Exists(Path.Combine(home, "node_modules", "oxigraph")))
        {
            ChildProcess.Run("npm", home, "install", "--prefix", ".", "oxigraph@0.5.11");
        }
    }

    protected override ChildProcess Start(string dataFile, int port) => new("node", home, Script, dataFile, $"{port}");
}
