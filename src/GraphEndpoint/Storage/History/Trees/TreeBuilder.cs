using GraphEndpoint.Storage.Files;

namespace GraphEndpoint.Storage.History.Trees;

/// <summary>Grows a multiversion B-tree in memory, from insertions and deletions in the order of their versions.</summary>
/// <remarks>
/// A node that overflows, or has too few live entries, dies, and its live entries are copied to new nodes. These start well inside
/// both limits, so each copying is paid for by many changes, and the size of the tree is linear in their number.
/// </remarks>
internal sealed class TreeBuilder
{
    private readonly int capacity;
    private readonly List<Entry> roots = [];
    private readonly List<Node> path = [];
    private uint now;

    public TreeBuilder(int capacity)
    {
        this.capacity = capacity;
        SetRoot(new(KeyRange.All, level: 0, from: 0, []));
    }

    private int LeastLive => new TreeRef(0, 0, capacity).LeastLive;

    private int LeastAtBirth => capacity * 3 / 8;

    private int MostAtBirth => capacity * 7 / 8;

    private Node Root => roots[^1].Child!;

    /// <summary>Deletes a key that is live, and inserts any other.</summary>
    public void Toggle(UInt128 key, uint version)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(version, now);
        now = version;
        path.Clear();
        var node = Root;
        for (; node.Level > 0; node = node.Live[node.Floor(key)].Child!)
        {
            path.Add(node);
        }

        var place = node.Floor(key);
        if (place >= 0 && node.Live[place].Key == key)
        {
            node.Close(place, now);
        }
        else
        {
            node.Live.Insert(place + 1, new(key, now, null));
        }

        for (var depth = path.Count - 1; depth >= 0 && (node.Count > capacity || node.Live.Count < LeastLive); depth--)
        {
            Replace(node, path[depth]);
            node = path[depth];
        }

        MendRoot();
    }

    public TreeRef Write(PagedFileWriter file)
    {
        Router[] routers = [.. roots.Where(root => !root.Life.IsEmpty).Select(root => RouterOf(root, file))];
        return new(file.Append<Router>(routers), routers.Length, capacity);
    }

    private static Router RouterOf(Entry entry, PagedFileWriter file)
    {
        var child = entry.Child!;
        return new(child.Keys, entry.Life, child.Offset ??= Write(child, file));
    }

    /// <summary>One version may bear and bury a node or an entry, which then is in no version and is left out.</summary>
    private static long Write(Node node, PagedFileWriter file)
    {
        var entries = node.Dead.Concat(node.Live).Where(entry => !entry.Life.Within(node.Life).IsEmpty)
            .OrderBy(entry => entry.Key).ThenBy(entry => entry.Life.From).ToList();
        Router[] routers = node.Level == 0 ? [] : [.. entries.Select(entry => RouterOf(entry, file))];
        TreeEntry[] keys = node.Level == 0 ? [.. entries.Select(entry => new TreeEntry(entry.Key, entry.Life))] : [];
        var offset = file.Append([new NodeHeader(entries.Count, node.Level, node.Life)]);
        file.Append<Router>(routers);
        file.Append<TreeEntry>(keys);
        return offset;
    }

    /// <summary>The version split, with a merge and a key split where the strong invariant needs them.</summary>
    private void Replace(Node node, Node parent)
    {
        var first = parent.Floor(node.Keys.First);
        var count = node.Live.Count < LeastAtBirth && parent.Live.Count > 1 ? 2 : 1;
        first = Math.Min(first, parent.Live.Count - count);
        var dying = parent.Live.GetRange(first, count).ConvertAll(router => router.Child!);
        dying.ForEach(_ => parent.Close(first, now));
        parent.Live.InsertRange(first, Succeed(dying).Select(RouterTo));
    }

    private void MendRoot()
    {
        if (Root.Count > capacity)
        {
            var heirs = Succeed([Root]);
            SetRoot(heirs is [var only] ? only : new(KeyRange.All, Root.Level + 1, now, [.. heirs.Select(RouterTo)]));
        }

        while (Root is { Level: > 0, Live: [var only] } root)
        {
            root.Life = root.Life with { Until = now };
            SetRoot(only.Child!);
        }
    }

    /// <summary>Ends the life of neighbours, and returns the one or two nodes that take their place.</summary>
    private Node[] Succeed(List<Node> dying)
    {
        dying.ForEach(node => node.Life = node.Life with { Until = now });
        var live = dying.SelectMany(node => node.Live).ToList();
        var (keys, level) = (new KeyRange(dying[0].Keys.First, dying[^1].Keys.Last), dying[0].Level);
        if (live.Count <= MostAtBirth)
        {
            return [new(keys, level, now, live)];
        }

        var half = live.Count / 2;
        var border = live[half].Key;
        var (lower, upper) = (keys with { Last = border - 1 }, keys with { First = border });
        return [new(lower, level, now, live[..half]), new(upper, level, now, live[half..])];
    }

    private Entry RouterTo(Node node) => new(node.Keys.First, now, node);

    private void SetRoot(Node node)
    {
        if (roots.Count > 0)
        {
            roots[^1].End(now);
        }

        roots.Add(RouterTo(node));
    }

    /// <summary>The copies of an entry are one object, so all learn of its end.</summary>
    private sealed class Entry(UInt128 key, uint from, Node? child)
    {
        public UInt128 Key { get; } = key;

        public Lifespan Life { get; private set; } = new(from, Lifespan.Open);

        public Node? Child => child;

        public void End(uint version) => Life = Life with { Until = version };
    }

    private sealed class Node(KeyRange keys, int level, uint from, List<Entry> live)
    {
        public KeyRange Keys => keys;

        public int Level => level;

        public Lifespan Life { get; set; } = new(from, Lifespan.Open);

        /// <summary>By key.</summary>
        public List<Entry> Live => live;

        public List<Entry> Dead { get; } = [];

        public int Count => live.Count + Dead.Count;

        public long? Offset { get; set; }

        /// <summary>The last live entry whose key is not greater than one, or -1.</summary>
        public int Floor(UInt128 key)
        {
            var (low, high) = (-1, live.Count - 1);
            while (low < high)
            {
                var middle = (low + high + 1) / 2;
                (low, high) = live[middle].Key <= key ? (middle, high) : (low, middle - 1);
            }

            return low;
        }

        public void Close(int place, uint version)
        {
            var entry = live[place];
            live.RemoveAt(place);
            entry.End(version);
            if (!entry.Life.Within(Life).IsEmpty)
            {
                Dead.Add(entry);
            }
        }
    }
}
