namespace GraphEndpoint.Benchmarks.Writes;

/// <summary>Makes databases that a benchmark may change, so that the loaded one stays as it is. Disposing removes them.</summary>
/// <param name="command">The graph-endpoint executable.</param>
/// <param name="loadedFolder">The engine folder that the set was loaded in.</param>
/// <param name="dataFile">The set as N-Triples.</param>
internal sealed class Workshop(string command, string loadedFolder, string dataFile) : IDisposable
{
    private readonly List<GraphEndpointEngine> engines = [];
    private readonly string root = Directory.CreateDirectory($"{loadedFolder}-{Path.GetRandomFileName()}").FullName;

    public string DataFile => dataFile;

    public string PathOf(string name) => Path.Combine(root, name);

    public GraphEndpointEngine Empty()
    {
        engines.Add(new(command, Directory.CreateDirectory(PathOf($"{engines.Count}")).FullName));
        return engines[^1];
    }

    /// <summary>The copy is flushed, so that no commit has to wait for it to reach the disk.</summary>
    public GraphEndpointEngine Copy()
    {
        var engine = Empty();
        ChildProcess.Run("cp", loadedFolder, "-r", "db", engine.Folder);
        ChildProcess.Run("sync", engine.Folder, "--file-system", ".");
        return engine;
    }

    public void Dispose()
    {
        engines.ForEach(engine => engine.Dispose());
        Directory.Delete(root, recursive: true);
    }
}
