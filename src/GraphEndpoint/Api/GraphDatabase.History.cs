using GraphEndpoint.Storage;

namespace GraphEndpoint;

// All of these but KeepHistory throw a GraphEndpointException if the database keeps no history, or not the version that is named.
public sealed partial class GraphDatabase
{
    /// <summary>From now on, and for good, makes every commit a version. The present data are the first.</summary>
    public void KeepHistory(CancellationToken cancellation = default) =>
        store.Write(transaction => transaction.KeepHistory(), cancellation);

    /// <summary>The versions that are kept, the latest first. They are read each time they are enumerated.</summary>
    public IEnumerable<DatabaseVersion> Versions()
    {
        using var snapshot = store.Acquire();
        foreach (var version in snapshot.History.LatestFirst())
        {
            yield return version;
        }
    }

    /// <summary>What turns one version into another, earlier or later: the removals, then the additions.</summary>
    public IEnumerable<StatementChange> Diff(AsOf from, AsOf to, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(from);
        ArgumentNullException.ThrowIfNull(to);
        return Read();

        IEnumerable<StatementChange> Read()
        {
            using var snapshot = store.Acquire();
            foreach (var change in snapshot.History.Diff(from, to, cancellation))
            {
                yield return change;
            }
        }
    }

    /// <summary>Commits the changes that make the data what they were in a version. The versions since remain.</summary>
    public CommitReport Restore(AsOf version, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(version);
        return store.Write(transaction => transaction.Restore(version, cancellation), cancellation);
    }

    /// <summary>Removes for good the versions before one, and the terms that only they had.</summary>
    /// <returns>How many versions those were.</returns>
    public long ForgetBefore(AsOf version, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(version);
        var count = 0L;
        store.Write(transaction => count = transaction.ForgetBefore(version), cancellation);
        return count;
    }
}
