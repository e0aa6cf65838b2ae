using System.Net.Sockets;

namespace GraphEndpoint.Benchmarks;

/// <summary>The graph-endpoint command with its default settings.</summary>
internal sealed class GraphEndpointEngine(string command, string folder) : ServerEngine
{
    public const string Name = "graph-endpoint";

    /// <summary>What loads are given as --memory-limit, which is also the default.</summary>
    public const long LoadLimitBytes = 1L << 30;

    public string Folder => folder;

    /// <summary>A merge may remove a file while the folder is listed.</summary>
    public long FolderBytes =>
        new DirectoryInfo(folder).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Exists ? file.Length : 0);

    public override Loading Load(string dataFile) => RunLoader(command, folder, "load", "--db", "db", "--memory-limit", "1GB", dataFile);

    /// <summary>Runs the command on the database, while no server does.</summary>
    public void RunVerb(params string[] arguments) => ChildProcess.Run(command, folder, [.. arguments, "--db", "db"]);

    protected override (ChildProcess Server, Endpoint Endpoint) Start()
    {
        var port = FreePorts(1)[0];
        var server = new ChildProcess(command, folder, "serve", "--db", "db", "--urls", $"http://127.0.0.1:{port}");
        return (server, new Endpoint(port));
    }

    protected override bool IsReady(ChildProcess server, Endpoint endpoint)
    {
        try
        {
            using var connection = new HttpConnection(endpoint.Port);
            return connection.Send(connection.Get("/healthz")) == 200;
        }
        catch (Exception failure) when (failure is SocketException or IOException)
        {
            return false;
        }
    }
}
