using System.Security.Cryptography;
using Npgsql;

namespace GraphEndpoint.Benchmarks.Spatial;

/// <summary>A new PostgreSQL cluster of our own, on a loopback port. Disposing it stops the server.</summary>
internal sealed class PostgresCluster : IDisposable
{
    private const string Programs = "/usr/lib/postgresql/15/bin";
    private const string PostGisControlFile = "/usr/share/postgresql/15/extension/postgis.control";
    private const string User = "postgres";

    private static readonly string[] Settings =
    [
        "listen_addresses=127.0.0.1",
        "unix_socket_directories=",
        "shared_buffers=1GB",
        "work_mem=256MB",
        "maintenance_work_mem=512MB",
        "random_page_cost=1.1",
        "autovacuum=off",

        // The high declared costs of PostGIS functions would have queries of milliseconds compiled.
        "jit=off",
        $"max_parallel_workers_per_gather={Environment.ProcessorCount}",
    ];

    private readonly string folder;
    private readonly string password = RandomNumberGenerator.GetHexString(32);
    private readonly int port = ServerEngine.FreePorts(1)[0];
    private readonly ChildProcess server;

    /// <summary>Makes the cluster in a folder directly under the working folder, and starts its server.</summary>
    public PostgresCluster(string folder)
    {
        this.folder = folder;
        WorkFolder.Empty(folder);
        File.WriteAllText(Path.Combine(folder, "password"), password);
        if (Environment.IsPrivilegedProcess)
        {
            ChildProcess.Run("chown", folder, "-R", User, ".");
            ChildProcess.Run("chmod", folder, "o+x", "..");
        }

        ChildProcess.Run("chmod", folder, "700", ".");
        Run("initdb", "-D", "data", "-U", User, "--auth=scram-sha-256", "--pwfile=password", "--encoding=UTF8", "--locale=C", "--no-sync");
        server = Start("postgres", ["-D", "data", "-p", $"{port}", .. Settings.Select(setting => $"--{setting}")]);
    }

    public static void CheckInstalled()
    {
        if (!File.Exists(Path.Combine(Programs, "postgres")) || !File.Exists(PostGisControlFile))
        {
            throw new BenchmarkException("PostGIS is not installed; on Debian, install postgresql-15-postgis-3.");
        }
    }

    /// <summary>Waits for the server.</summary>
    public NpgsqlConnection Connect()
    {
        server.WaitUntil(() => server.Output.Contains("ready to accept connections", StringComparison.Ordinal));
        var connection = new NpgsqlConnection(
            $"Host=127.0.0.1;Port={port};Username={User};Password={password};SSL Mode=Disable;GSS Encryption Mode=Disable;"
            + "Pooling=false;Command Timeout=120;Read Buffer Size=65536");
        connection.Open();
        return connection;
    }

    public void Dispose()
    {
        using (server)
        {
            // A server that is only killed leaves its shared memory behind.
            if (File.Exists(Path.Combine(folder, "data", "postmaster.pid")))
            {
                Run("pg_ctl", "stop", "-D", "data", "-m", "fast");
            }
        }
    }

    private void Run(string program, params string[] arguments)
    {
        using var child = Start(program, arguments);
        child.WaitForSuccess();
    }

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private ChildProcess Start(string program, string[] arguments)
    {
        var path = Path.Combine(Programs, program);
        return Environment.IsPrivilegedProcess
            ? new("setpriv", folder, [$"--reuid={User}", $"--regid={User}", "--clear-groups", path, .. arguments])
            : new(path, folder, arguments);
    }
}
