using GraphEndpoint.Storage.Dictionary;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.History.Trees;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.History;

/// <summary>A version in the file.</summary>
/// <param name="Microseconds">Its time.</param>
/// <param name="Added">As in <see cref="DatabaseVersion"/>.</param>
/// <param name="Removed">Likewise.</param>
/// <param name="Statements">Likewise.</param>
/// <param name="ChangesEnd">Where its changes end in the list: insertions, then deletions. The first version has none.</param>
/// <param name="Deviations">The number of statements in which it differs from the tables.</param>
internal readonly record struct VersionRecord(
    long Microseconds, long Added, long Removed, long Statements, long ChangesEnd, long Deviations);

/// <summary>The end of a history file. The anchor is the version that the tables hold; the rest are offsets.</summary>
internal readonly record struct EpochFooter(long First, long Last, long Anchor, long Versions, long Changes, long Trees);

/// <summary>A run of versions, as their deviations from the tables of one generation. The trees count versions from the first.</summary>
internal sealed unsafe class EpochFile(MappedFile file, MappedFile? keys)
{
    private readonly EpochFooter footer = file.ReadFooter<EpochFooter>();
    private readonly Segment? terms = keys is null ? null : new(keys, firstOrdinal: 1);

    public MappedFile File => file;

    public long First => footer.First;

    public long Last => footer.Last;

    public long Anchor => footer.Anchor;

    public long TermCount => terms?.Count ?? 0;

    public VersionRecord RecordOf(long version) =>
        *(VersionRecord*)file.Read(footer.Versions + ((version - First) * sizeof(VersionRecord)), sizeof(VersionRecord));

    public DatabaseVersion Describe(long version)
    {
        var record = RecordOf(version);
        return new(version, DatabaseVersion.TimeOf(record.Microseconds), record.Added, record.Removed, record.Statements);
    }

    public HistoryKey[] ChangesOf(long version)
    {
        var start = version == First ? 0 : RecordOf(version - 1).ChangesEnd;
        return file.ReadArray<HistoryKey>(footer.Changes + (start * sizeof(HistoryKey)), (int)(RecordOf(version).ChangesEnd - start));
    }

    public MultiversionTree TreeOf(KeyOrder order) =>
        new(file, file.ReadArray<TreeRef>(footer.Trees + ((int)order * sizeof(TreeRef)), 1)[0]);

    /// <summary>The statements that a version has and the tables lack, and the other way round.</summary>
    public IEnumerable<HistoryKey> DeviationsOf(long version) =>
        TreeOf(KeyOrder.Spog).Timeslice((uint)(version - First)).Select(key => HistoryKey.Unpack(key, KeyOrder.Spog));

    /// <summary>The statements that match a pattern and ever deviate, once for each run of versions in which they do.</summary>
    public IEnumerable<(Quad Statement, Lifespan Life)> DeviationsOf(StatementPattern pattern)
    {
        if (NumberOf(pattern.Subject) is not { } subject || NumberOf(pattern.Predicate) is not { } predicate
            || NumberOf(pattern.Object) is not { } @object || NumberOf(pattern.Graph) is not { } graph)
        {
            return [];
        }

        var (order, range) = new HistoryKey(subject, predicate, @object, graph).AsRange();
        return TreeOf(order).History(range)
            .Select(entry => (Statement: QuadOf(HistoryKey.Unpack(entry.Key, order)), entry.Life))
            .Where(entry => pattern.Matches(entry.Statement));
    }

    /// <summary>Empty for the default graph.</summary>
    public byte[] KeyOf(uint number)
    {
        byte[] buffer = [];
        return number == 0 ? buffer : terms!.Decode(number, ref buffer).ToArray();
    }

    public Quad QuadOf(HistoryKey key) =>
        new(TermOf(key.Subject), TermOf(key.Predicate), TermOf(key.Object), key.Graph == 0 ? null : TermOf(key.Graph));

    private Term TermOf(uint number) => new TermKey(KeyOf(number)).ToTerm();

    /// <summary>Zero for no term, and null for one that no change has.</summary>
    private uint? NumberOf(Term? term) => term is null ? 0 : terms?.Find(TermKey.Encode(term)) is > 0 and long number ? (uint)number : null;
}
