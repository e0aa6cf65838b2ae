using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks.Xml;

/// <summary>Generates the document and a fifth of it, and loads them.</summary>
internal sealed class XmlLoads(string command, string root)
{
    private const int UsualLimitMebibytes = (int)(GraphEndpointEngine.LoadLimitBytes >> 20);
    private const int SmallLimitMebibytes = 256;

    public string OurFolder => Path.Combine(root, GraphEndpointEngine.Name);

    public string BaseXFolder => Path.Combine(root, "basex");

    /// <summary>Leaves both databases of the whole document. Prints the report, and says whether memory stayed within the limit.</summary>
    public bool Run(int elements)
    {
        var fifth = Generate("fifth.xml", elements / 5);
        var whole = Generate("whole.xml", elements);
        Load[] ours = [LoadOurs(fifth, UsualLimitMebibytes), LoadOurs(whole, SmallLimitMebibytes), LoadOurs(whole, UsualLimitMebibytes)];
        WriteHeader("load", "elements", "document, MiB", "time, s", "peak memory, MiB", "disk, MiB");
        foreach (var load in ours.Append(LoadBaseX(whole)))
        {
            WriteRow(
                load.LimitMebibytes is { } limit ? $"{GraphEndpointEngine.Name}, `--memory-limit {limit}MB`" : BaseXSession.Name,
                $"{load.Document.Elements:N0}",
                Figure(Mebibytes(new FileInfo(load.Document.File).Length)),
                Figure(load.Loading.Time.TotalSeconds),
                Figure(Mebibytes(load.Loading.PeakResidentBytes)),
                Figure(Mebibytes(load.DiskBytes)));
        }

        var isWithinLimit = ours.All(load => Mebibytes(load.Loading.PeakResidentBytes) <= load.LimitMebibytes);
        WriteVerdict(isWithinLimit, "each load stays within its --memory-limit");
        Console.WriteLine();
        return isWithinLimit;
    }

    private Document Generate(string name, int elements)
    {
        var file = Path.Combine(Directory.CreateDirectory(root).FullName, name);
        return new(file, AuctionDocument.Write(file, elements));
    }

    private Load LoadOurs(Document document, int limitMebibytes)
    {
        Console.Error.WriteLine($"xml: loading {document.Elements:N0} elements within {limitMebibytes}MB");
        WorkFolder.Empty(OurFolder);
        string[] arguments = ["load", "--db", "db", "--memory-limit", $"{limitMebibytes}MB", "--graph", DescendantJoin.GraphIri];
        var loading = ServerEngine.RunLoader(command, OurFolder, [.. arguments, document.File]);
        return new(document, limitMebibytes, loading, WorkFolder.DiskBytes(OurFolder));
    }

    private Load LoadBaseX(Document document)
    {
        Console.Error.WriteLine($"xml: loading into {BaseXSession.Name}");
        WorkFolder.Empty(BaseXFolder);
        using var baseX = new BaseXSession(BaseXFolder);
        return new(document, null, baseX.Load(document.File), WorkFolder.DiskBytes(BaseXFolder));
    }

    private sealed record Document(string File, long Elements);

    private sealed record Load(Document Document, int? LimitMebibytes, Loading Loading, long DiskBytes);
}
