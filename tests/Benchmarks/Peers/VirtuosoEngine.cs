using System.Diagnostics;

namespace GraphEndpoint.Benchmarks.Peers;

/// <summary>Virtuoso Open Source 7, with buffers enough to hold each set in memory.</summary>
internal sealed class VirtuosoEngine(string folder, string dataFolder) : ServerEngine
{
    public const string Name = "virtuoso";

    private const string Graph = "urn:bench";

    private int sqlPort;

    public static void CheckInstalled()
    {
        if (!ChildProcess.AreOnPath("virtuoso-t", "isql-vt"))
        {
            throw new BenchmarkException(
                "virtuoso-t and isql-vt are not on the PATH. On Debian: apt-get install --no-install-recommends " +
                $"virtuoso-opensource-7-bin. To measure without Virtuoso, pass --engines {GraphEndpointEngine.Name}.");
        }
    }

    public override Loading Load(string dataFile)
    {
        Serve();
        var quotedFolder = dataFolder.Replace("'", "''");
        var clock = Stopwatch.StartNew();
        Sql($"ld_dir('{quotedFolder}', '{Path.GetFileName(dataFile)}', '{Graph}'); rdf_loader_run(); checkpoint;");
        var elapsed = clock.Elapsed;

        // The loader reports its errors only in this table.
        var state = Sql("select coalesce(ll_error, 'complete') from DB.DBA.load_list where ll_state = 2;");
        return state.Contains("\ncomplete")
            ? new(elapsed, StopAfterLoading())
            : throw new BenchmarkException($"Virtuoso did not load:\n{state}");
    }

    protected override (ChildProcess Server, Endpoint Endpoint) Start()
    {
        var ports = FreePorts(2);
        sqlPort = ports[0];
        File.WriteAllText(Path.Combine(folder, "virtuoso.ini"), Settings(httpPort: ports[1]));

        // A server that Stop has ended leaves its lock behind.
        File.Delete(Path.Combine(folder, "virtuoso.lck"));
        var server = new ChildProcess("virtuoso-t", folder, "+foreground", "+configfile", "virtuoso.ini");

        // Without a default graph, Virtuoso's own graphs would be queried too.
        return (server, new Endpoint(ports[1], "text/plain", $"&default-graph-uri={Uri.EscapeDataString(Graph)}"));
    }

    protected override bool IsReady(ChildProcess server, Endpoint endpoint) => server.Output.Contains("Server online at");

    /// <summary>A new database has the stock login, which is why both ports are bound to the loopback address.</summary>
    private string Sql(string statements) =>
        ChildProcess.Run("isql-vt", folder, $"127.0.0.1:{sqlPort}", "dba", "dba", $"exec={statements}");

    private string Settings(int httpPort) => $"""
        [Database]
        DatabaseFile = virtuoso.db
        ErrorLogFile = virtuoso.log
        LockFile = virtuoso.lck
        TransactionFile = virtuoso.trx
        xa_persistent_file = virtuoso.pxa
        TempStorage = TempDatabase
        MaxCheckpointRemap = 250000
        [TempDatabase]
        DatabaseFile = virtuoso-temp.db
        TransactionFile = virtuoso-temp.trx
        [Parameters]
        ServerPort = 127.0.0.1:{sqlPort}
        DisableUnixSocket = 1
        DirsAllowed = ., {dataFolder}
        NumberOfBuffers = 340000
        MaxDirtyBuffers = 250000
        MaxQueryMem = 2G
        VectorSize = 1000
        MaxVectorSize = 1000000
        AdjustVectorSize = 0
        ThreadsPerQuery = {Environment.ProcessorCount}
        AsyncQueueMaxThreads = {2 * Environment.ProcessorCount}
        CheckpointInterval = 0
        CaseMode = 2
        [HTTPServer]
        ServerPort = 127.0.0.1:{httpPort}
        ServerRoot = .
        ServerThreads = 10
        MaxClientConnections = 10
        MaxKeepAlives = 10
        KeepAliveTimeout = 60
        EnabledGzipContent = 0
        HTTPProxyEnabled = 0
        [SPARQL]
        ResultSetMaxRows = 10000000
        MaxQueryExecutionTime = 0
        MaxQueryCostEstimationTime = 0

        """;
}
