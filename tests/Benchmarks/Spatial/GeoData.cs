namespace GraphEndpoint.Benchmarks.Spatial;

/// <summary>The cities, countries and rivers, and our database of them.</summary>
internal static class GeoData
{
    private static readonly string[] Names = ["cities", "countries", "rivers"];

    public static string[] Files()
    {
        var files = Array.ConvertAll(Names, name => Path.Combine(Places.Shared, "data", "geo", $"{name}.ttl.gz"));
        return Array.Find(files, file => !File.Exists(file)) is { } missing
            ? throw new BenchmarkException($"There is no {missing}; point GRAPH_ENDPOINT_SUITES at the folder that holds data/geo.")
            : files;
    }

    /// <summary>Gives the engine's folder, which holds the database as db.</summary>
    public static string Load(WorkFolder work, bool skipLoad)
    {
        var folder = work.PathOf("geo", GraphEndpointEngine.Name);
        if (!skipLoad)
        {
            Console.Error.WriteLine($"geo: loading into {GraphEndpointEngine.Name}");
            Load(work.Command, folder, Files());
        }

        return Directory.Exists(folder)
            ? folder
            : throw new BenchmarkException($"{folder} holds no database; run once without --skip-load.");
    }

    public static TimeSpan Load(string command, string folder, params string[] files)
    {
        WorkFolder.Empty(folder);
        return ServerEngine.RunLoader(command, folder, ["load", "--db", "db", .. files]).Time;
    }

    public static GraphDatabase Open(string folder) => GraphDatabase.Open(Path.Combine(folder, "db"));
}
