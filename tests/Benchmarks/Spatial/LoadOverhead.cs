using System.IO.Compression;
using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks.Spatial;

/// <summary>Times loading the data as it is, and with its geometries under a datatype that means nothing.</summary>
internal static class LoadOverhead
{
    private const double MostRatio = 1.5;
    private const int Rounds = 5;
    private const string GeometryType = "^^geo:wktLiteral";

    /// <summary>As long as the real one, so that both documents are of one size.</summary>
    private const string OtherType = "^^geo:anyLiteral";

    private const string SpatialFiles = "*.rtree";

    /// <summary>Prints the report, and says whether the targets are met.</summary>
    public static bool Run(WorkFolder work)
    {
        var text = string.Concat(GeoData.Files().Select(Unpack));
        Variant[] variants =
        [
            Write(work, "with geometries", text),
            Write(work, "without geometries", text.Replace(GeometryType, OtherType, StringComparison.Ordinal)),
        ];
        Console.Error.WriteLine("geo: loading in turns");
        var loaders = Array.ConvertAll(variants, Func<TimeSpan> (each) => () => GeoData.Load(work.Command, each.Folder, each.File));
        var loads = Turns.Medians(loaders, Rounds, TimeSpan.Zero);
        var planning = Array.ConvertAll(variants, each => FirstPlanning.Measure(each.Folder, WindowQuery.Read()).ExtraMilliseconds);
        var sums = loads.Zip(planning, (load, extra) => load + extra).ToArray();

        Console.WriteLine("## geo: what spatial indexing adds to a load\n");
        WriteHeader("figure", variants[0].Name, variants[1].Name, "ratio");
        WriteFigures("load, ms", loads);
        WriteFigures("statistics on first use, ms", planning);
        WriteFigures("both, ms", sums);
        WriteFigures("disk, MiB", Array.ConvertAll(variants, each => Mebibytes(WorkFolder.DiskBytes(each.Folder))));

        var isQuick = Math.Max(loads[0] / loads[1], sums[0] / sums[1]) <= MostRatio;
        var isFree = HasSpatialFile(variants[0]) && !HasSpatialFile(variants[1]);
        WriteVerdict(isQuick, $"with geometries a load takes at most {MostRatio} times as long, with or without the statistics");
        WriteVerdict(isFree, "only the data with geometries gets a spatial file");
        return isQuick && isFree;
    }

    private static void WriteFigures(string name, double[] pair) =>
        WriteRow(name, Figure(pair[0]), Figure(pair[1]), Figure(pair[1] > 0 ? pair[0] / pair[1] : null));

    private static bool HasSpatialFile(Variant variant) =>
        Directory.EnumerateFiles(variant.Folder, SpatialFiles, SearchOption.AllDirectories).Any();

    private static string Unpack(string file)
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(file), CompressionMode.Decompress));
        return reader.ReadToEnd();
    }

    private static Variant Write(WorkFolder work, string name, string text)
    {
        var folder = Directory.CreateDirectory(work.PathOf("geo", name.Replace(' ', '-'))).FullName;
        File.WriteAllText($"{folder}.ttl", text);
        return new(name, $"{folder}.ttl", folder);
    }

    private sealed record Variant(string Name, string File, string Folder);
}
