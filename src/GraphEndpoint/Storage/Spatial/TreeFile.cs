using System.Runtime.InteropServices;
using GraphEndpoint.Storage.Files;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>Where the three arrays of a <see cref="GeometryTree"/> are in its file.</summary>
internal readonly record struct TreeRecord(long FirstOrdinal, long TermCount, long EntryCount, long Entries, long Nodes, long Ranks);

/// <summary>The end of a file of trees.</summary>
internal readonly record struct TreeFooter(long Records, long Count);

/// <summary>The file with the R-trees of a segment. It has the segment's number.</summary>
internal static class TreeFile
{
    public static string NameFor(StoredFile segment) => StoredFile.NameOf(StoredFile.NumberOf(segment.Name)!.Value, FileKind.RTree);

    public static TreeRecord Append(PagedFileWriter file, GeometryTree tree)
    {
        var entries = file.Append(tree.Tree.Entries.All);
        var nodes = file.Append(tree.Tree.Nodes.All);
        var ranks = file.Append(tree.Ranks.All);
        file.Append<int>(new int[tree.Ranks.Length % 2]);
        return new(tree.FirstOrdinal, tree.Ranks.Length, tree.Tree.Count, entries, nodes, ranks);
    }

    public static StoredFile Finish(PagedFileWriter file, List<TreeRecord> records) =>
        file.Finish(new TreeFooter(file.Append<TreeRecord>(CollectionsMarshal.AsSpan(records)), records.Count), durable: true);

    public static List<GeometryTree> Read(MappedFile file)
    {
        var footer = file.ReadFooter<TreeFooter>();
        List<GeometryTree> trees = [];
        foreach (var record in new PackedArray<TreeRecord>(file, footer.Records, (int)footer.Count).All)
        {
            var count = (int)record.EntryCount;
            var tree = new PackedTree(new(file, record.Entries, count), new(file, record.Nodes, PackedTree.NodeCount(count)));
            trees.Add(new(record.FirstOrdinal, new(file, record.Ranks, (int)record.TermCount), tree));
        }

        return trees;
    }
}
