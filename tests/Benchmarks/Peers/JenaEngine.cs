using System.IO.Compression;

namespace GraphEndpoint.Benchmarks.Peers;

/// <summary>Apache Jena's TDB2 from Debian's jars, which come without Fuseki.</summary>
/// <param name="folder">Gets the database.</param>
/// <param name="home">Gets the compiled server.</param>
internal sealed class JenaEngine(string folder, string home) : ServerEngine
{
    public const string Name = "jena";

    private const string Jars = "/usr/share/java";
    private const string Heap = "-Xmx4g";

    private static readonly string[] Dependencies =
    [
        "commons-cli", "commons-codec", "commons-compress", "commons-csv", "commons-io", "commons-lang3", "dexx.collection", "gson",
        "guava", "httpclient", "httpclient-cache", "httpcore", "jackson-annotations", "jackson-core", "jackson-databind",
        "jakarta.json-api", "jcl-over-slf4j", "jsonld-java", "protobuf", "slf4j-api", "slf4j-nop", "thrift", "titanium-json-ld",
    ];

    private static readonly string[] Modules =
    [
        "arq", "base", "cmds", "core", "dboe-base", "dboe-index", "dboe-storage", "dboe-trans-data", "dboe-transaction", "iri",
        "rdfconnection", "shacl", "shex", "tdb", "tdb2",
    ];

    private string? classPath;

    private string ClassPath => classPath ??= Install();

    public static void CheckInstalled()
    {
        if (!File.Exists($"{Jars}/jena-tdb2.jar") || !ChildProcess.AreOnPath("java", "javac"))
        {
            throw new BenchmarkException(
                $"Jena needs java and javac on the PATH and its jars in {Jars}. " +
                "On Debian: apt-get install libapache-jena-java default-jdk-headless.");
        }
    }

    public override Loading Load(string dataFile) =>
        RunLoader("java", folder, Heap, "-cp", ClassPath, "tdb2.tdbloader", "--loader=phased", "--loc", "db", dataFile);

    protected override (ChildProcess Server, Endpoint Endpoint) Start()
    {
        var port = FreePorts(1)[0];
        var server = new ChildProcess(
            "java", folder, Heap, "-Dsun.net.httpserver.nodelay=true", "-cp", ClassPath, "JenaServer", "db", $"{port}");
        return (server, new Endpoint(port));
    }

    protected override bool IsReady(ChildProcess server, Endpoint endpoint) => server.Output.Contains(ServerFiles.ReadyWord);

    private string Install()
    {
        ServerFiles.CopyTo(home, "JenaServer.java");
        CopyXercesMessages();
        var jars = Modules.Select(module => $"jena-{module}").Concat(Dependencies).Select(jar => $"{Jars}/{jar}.jar");
        var path = string.Join(':', jars.Prepend(home));
        ChildProcess.Run("javac", home, "-cp", path, "JenaServer.java");
        return path;
    }

    /// <summary>Debian packs these files under another path than the classes look in, and Jena cannot start without them.</summary>
    private void CopyXercesMessages()
    {
        const string Prefix = "org/apache/jena/ext/";
        using var jar = ZipFile.OpenRead($"{Jars}/jena-core.jar");
        foreach (var entry in jar.Entries.Where(entry => entry.FullName.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            if (Path.GetExtension(entry.Name) == ".properties")
            {
                var file = Path.Combine(home, entry.FullName[Prefix.Length..]);
                Directory.CreateDirectory(Path.GetDirectoryName(file)!);
                entry.ExtractToFile(file, overwrite: true);
            }
        }
    }
}
