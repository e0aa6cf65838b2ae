using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Storage.History.Trees;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.History;

/// <summary>The versions that rest on one generation's tables: those of its history file, then those of the log.</summary>
/// <param name="state">For the present epoch the latest state; for a sealed one, its tables.</param>
internal sealed class Epoch(StoreState state)
{
    public StoreState State => state;

    public EpochFile File { get; } = state.Generation.History!;

    public long First => File.First;

    public long Last => File.Last + state.Versions.Count;

    private ILookup<Statement, long> LoggedChanges => field ??= state.Versions
        .SelectMany(logged => logged.Changes, (logged, change) => (change.Statement, logged.Version.Number))
        .ToLookup(each => each.Statement, each => each.Number);

    public DatabaseVersion Describe(long version) => version <= File.Last ? File.Describe(version) : Logged(version).Version;

    /// <summary>The number of changes that lead from the first version to one.</summary>
    public long ChangesUpTo(long version) =>
        File.RecordOf(Math.Min(version, File.Last)).ChangesEnd + (version > File.Last ? Logged(version).ChangesEnd : 0);

    public LoggedVersion Logged(long version) => state.Versions[(int)(version - File.Last - 1)];

    /// <summary>The net changes from one version to a later one.</summary>
    public Dictionary<Quad, bool> RemovalsAndAdditions(long from, long to, CancellationToken cancellation)
    {
        Dictionary<Quad, bool> isRemoved = [];
        var terms = new StatementTerms(state.Dictionary);
        for (var version = from + 1; version <= to; version++)
        {
            cancellation.ThrowIfCancellationRequested();
            var added = Describe(version).Added;
            var changes = version <= File.Last
                ? File.ChangesOf(version).Select((key, index) => (File.QuadOf(key), index >= added))
                : Logged(version).Changes.Select(change => (terms.QuadOf(change.Statement), change.IsRemoval));
            foreach (var (quad, isRemoval) in changes.Where(change => !isRemoved.Remove(change.Item1)))
            {
                isRemoved.Add(quad, isRemoval);
            }
        }

        return isRemoved;
    }

    /// <summary>The statements that match a pattern in some version, each once.</summary>
    public IEnumerable<Quad> EverMatching(StatementPattern pattern)
    {
        var terms = new StatementTerms(state.Dictionary);
        var changed = File.DeviationsOf(pattern).Select(each => each.Statement)
            .Concat(LoggedChanges.Select(each => terms.QuadOf(each.Key)).Where(pattern.Matches));
        using var tables = new Snapshot(state.Generation.Past.Tables);
        foreach (var quad in pattern.MatchesIn(tables).Concat(changed.Where(quad => !IsInTables(terms.Find(quad))).Distinct()))
        {
            yield return quad;
        }
    }

    /// <summary>The longest runs of this epoch's versions that have a statement, in order. Each ends after its last version.</summary>
    public IEnumerable<(long From, long Until)> RunsOf(Quad quad)
    {
        var statement = new StatementTerms(state.Dictionary).Find(quad);
        var turns = File.DeviationsOf(new StatementPattern(quad.Subject, quad.Predicate, quad.Object, quad.Graph))
            .Where(each => each.Statement == quad)
            .SelectMany(each => new[] { each.Life.From, each.Life.Until })
            .Where(turn => turn != Lifespan.Open)
            .Select(turn => First + turn)
            .Concat(statement is { } known ? LoggedChanges[known] : [])
            .ToHashSet();
        if (IsInTables(statement))
        {
            turns.Toggle(First);
        }

        return turns.Order().Chunk(2).Select(run => (run[0], run is [_, var until] ? until : Last + 1));
    }

    private bool IsInTables(Statement? statement) =>
        statement is { } ids && state.Generation.FindRelation(ids.Predicate)?.Has(ids.Subject, ids.Object, ids.Graph) == true;
}
