using System.Runtime.InteropServices;
using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Storage.Dictionary;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.History.Trees;
using GraphEndpoint.Storage.Loading;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.History;

/// <summary>Collects consecutive versions, and writes what <see cref="EpochFile"/> reads.</summary>
internal sealed class EpochWriter(int nodeCapacity)
{
    private readonly Dictionary<byte[], uint> numbers = new(KeyComparer.Instance) { [[]] = 0 };
    private readonly List<(DatabaseVersion Version, HistoryKey[] Changes)> versions = [];

    /// <summary>
    /// Of each version, the keys that begin or cease to deviate. A statement deviates in the first version if it changes an odd
    /// number of times on the way to the anchor, and from there on each change turns that round.
    /// </summary>
    public static HistoryKey[][] TogglesOf(IEnumerable<HistoryKey[]> changes, long anchorIndex)
    {
        var toggles = changes.ToArray();
        HashSet<HistoryKey> deviating = [];
        foreach (var key in toggles.Take((int)anchorIndex + 1).SelectMany(some => some))
        {
            deviating.Toggle(key);
        }

        toggles[0] = [.. deviating];
        return toggles;
    }

    /// <summary>The changes of the first version are not read, since they lead from a version that is elsewhere.</summary>
    public void Add(DatabaseVersion version, IEnumerable<Quad> insertionsThenDeletions)
    {
        Add(version, insertionsThenDeletions.Select(each =>
            new HistoryKey(IdOf(each.Subject), IdOf(each.Predicate), IdOf(each.Object), IdOf(each.Graph))));

        uint IdOf(Term? term) => term is null ? 0 : NumberOf(TermKey.Encode(term));
    }

    /// <summary>Takes over the versions of an epoch from one to another.</summary>
    public void Add(Epoch epoch, long first, long last)
    {
        var (file, decoder) = (epoch.File, epoch.State.Dictionary.CreateDecoder());
        var known = new uint?[file.TermCount + 1];
        for (var version = first; version <= Math.Min(last, file.Last); version++)
        {
            Add(file.Describe(version), file.ChangesOf(version).Select(key => key.Map(old => known[old] ??= NumberOf(file.KeyOf(old)))));
        }

        foreach (var logged in epoch.State.Versions.Where(each => each.Version.Number >= first && each.Version.Number <= last))
        {
            Add(logged.Version, logged.Changes.OrderBy(change => change.IsRemoval).Select(change => change.Statement), decoder);
        }
    }

    public List<StoredFile> Write(LoadContext context, long anchor)
    {
        List<StoredFile> files = [];
        var sorted = WriteKeys(context, files);
        var changes = versions.ConvertAll(each => Array.ConvertAll(each.Changes, key => key.Map(number => sorted[number])));
        var first = versions[0].Version.Number;
        var toggles = TogglesOf(changes, anchor - first);

        using var file = context.CreateFile(FileKind.History);
        var records = file.Append<VersionRecord>(CollectionsMarshal.AsSpan(RecordsOf(toggles)));
        var list = file.Append<HistoryKey>([.. changes.SelectMany(some => some)]);
        var trees = Array.ConvertAll(Enum.GetValues<KeyOrder>(), order => Grow(order, toggles, context.Cancellation).Write(file));
        var footer = new EpochFooter(first, versions[^1].Version.Number, anchor, records, list, file.Append<TreeRef>(trees));
        files.Add(file.Finish(footer, durable: true));
        return files;
    }

    private void Add(DatabaseVersion version, IEnumerable<Statement> insertionsThenDeletions, ITermDecoder decoder)
    {
        Add(version, insertionsThenDeletions.Select(each =>
            new HistoryKey(IdOf(each.Subject), IdOf(each.Predicate), IdOf(each.Object), IdOf(each.Graph))));

        uint IdOf(TermId id) => id.IsBound ? NumberOf(decoder.Decode(id).Bytes) : 0;
    }

    private void Add(DatabaseVersion version, IEnumerable<HistoryKey> changes) =>
        versions.Add((version, versions.Count == 0 ? [] : [.. changes]));

    private uint NumberOf(ReadOnlySpan<byte> key)
    {
        var lookup = numbers.GetAlternateLookup<ReadOnlySpan<byte>>();
        return lookup.TryGetValue(key, out var number) ? number : lookup[key] = (uint)numbers.Count;
    }

    /// <summary>Returns the final number for each provisional one.</summary>
    private uint[] WriteKeys(LoadContext context, List<StoredFile> files)
    {
        var sorted = new uint[numbers.Count];
        if (numbers.Count > 1)
        {
            using var file = context.CreateFile(FileKind.Keys);
            var segment = new SegmentWriter(file);
            var byBytes = Comparer<byte[]>.Create((left, right) => left.AsSpan().SequenceCompareTo(right));
            foreach (var (key, number) in numbers.OrderBy(each => each.Key, byBytes).Skip(1))
            {
                segment.Add(key);
                sorted[number] = (uint)segment.Count;
            }

            files.Add(segment.Finish(durable: true));
        }

        return sorted;
    }

    private List<VersionRecord> RecordsOf(HistoryKey[][] toggles)
    {
        List<VersionRecord> records = [];
        HashSet<HistoryKey> deviating = [];
        var end = 0L;
        foreach (var (index, (version, changes)) in versions.Index())
        {
            Array.ForEach(toggles[index], deviating.Toggle);
            end += changes.Length;
            records.Add(new(version.Microseconds, version.Added, version.Removed, version.Statements, end, deviating.Count));
        }

        return records;
    }

    private TreeBuilder Grow(KeyOrder order, HistoryKey[][] toggles, CancellationToken cancellation)
    {
        var tree = new TreeBuilder(nodeCapacity);
        foreach (var (version, keys) in toggles.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var key in keys.Where(key => order != KeyOrder.Gspo || key.Graph != 0))
            {
                tree.Toggle(key.Pack(order), (uint)version);
            }
        }

        return tree;
    }
}
