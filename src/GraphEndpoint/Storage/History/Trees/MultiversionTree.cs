using GraphEndpoint.Storage.Files;

namespace GraphEndpoint.Storage.History.Trees;

/// <summary>A multiversion B-tree in a file. The nodes of each level tile the plane of keys and versions.</summary>
internal sealed class MultiversionTree(MappedFile file, TreeRef tree)
{
    public TreeRef Ref => tree;

    public Router[] Roots => file.ReadArray<Router>(tree.Roots, tree.RootCount);

    /// <summary>The keys that are live in a version, ascending. It reads only nodes that are live then.</summary>
    public IEnumerable<UInt128> Timeslice(uint version) =>
        from leaf in Leaves(KeyRange.All, new(version, version + 1))
        from entry in EntriesOf(leaf)
        where entry.Life.Contains(version)
        select entry.Key;

    /// <summary>Each lifespan of each key in a range, once.</summary>
    public IEnumerable<TreeEntry> History(KeyRange keys) =>
        from leaf in Leaves(keys, Lifespan.Always)
        let born = HeaderOf(leaf).Life.From
        from entry in EntriesOf(leaf)
        where entry.Life.From >= born && keys.Contains(entry.Key) // An entry that is older than its leaf is a copy.
        select entry;

    public NodeHeader HeaderOf(long node) => file.ReadArray<NodeHeader>(node, 1)[0];

    public TreeEntry[] EntriesOf(long leaf) => ContentOf<TreeEntry>(leaf);

    public Router[] RoutersOf(long node) => ContentOf<Router>(node);

    private unsafe T[] ContentOf<T>(long node)
        where T : unmanaged => file.ReadArray<T>(node + sizeof(NodeHeader), HeaderOf(node).Count);

    private IEnumerable<long> Leaves(KeyRange keys, Lifespan versions)
    {
        // A node that outlives its parent has several.
        HashSet<long> visited = [];
        Stack<long> pending = [];
        Push(Roots);
        while (pending.TryPop(out var node))
        {
            if (HeaderOf(node).Level == 0)
            {
                yield return node;
            }
            else
            {
                Push(RoutersOf(node));
            }
        }

        void Push(Router[] routers)
        {
            foreach (var router in Enumerable.Reverse(routers))
            {
                if (router.Keys.Meets(keys) && !router.Life.Within(versions).IsEmpty && visited.Add(router.Node))
                {
                    pending.Push(router.Node);
                }
            }
        }
    }
}
