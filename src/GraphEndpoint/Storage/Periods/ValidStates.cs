using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Storage.History;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Periods;

/// <summary>Makes the states of a generation without what is invalid at an instant, and keeps those last used. Thread-safe.</summary>
/// <remarks>They are ordinary states, so every operator and index serves them unchanged.</remarks>
internal sealed class ValidStates : IDisposable
{
    private const int MostKept = 4;

    /// <summary>Laying a deletion over a state takes about as long as copying so many statements.</summary>
    private const long CopiesPerDeletion = 6;

    /// <summary>Fewer deletions than this are not worth a new store.</summary>
    private const long FewDeletions = 1_000;

    private const long MostCopiedToMemory = 2_000_000;

    /// <summary>The last used comes first.</summary>
    private readonly List<Kept> kept = [];
    private readonly CancellableLock turn = new();

    /// <summary>For a snapshot of this generation. The caller disposes the result.</summary>
    public Snapshot At(Snapshot whole, Instant instant, CancellationToken cancellation)
    {
        if (Find(whole, instant) is { } ready)
        {
            return ready;
        }

        using (turn.Enter(cancellation))
        {
            return Find(whole, instant) ?? Keep(Build(whole, instant, cancellation), whole);
        }
    }

    public void Dispose() => kept.ForEach(each => each.Copy?.Dispose());

    /// <summary>Takes the cheaper way: to delete what is hidden, or to copy what is not.</summary>
    private static Kept Build(Snapshot whole, Instant instant, CancellationToken cancellation)
    {
        var invalid = new InvalidStatements(whole, instant, cancellation);
        var most = (int)Math.Clamp(whole.Count / CopiesPerDeletion, FewDeletions, int.MaxValue - 1);
        if (invalid.ResourceCount > most || invalid.All().Take(most + 1).ToList() is var hidden && hidden.Count > most)
        {
            var copy = CopyOf(whole, invalid, cancellation);
            return new(whole.State, instant, copy.State, copy);
        }

        var editor = new StateEditor(whole.State);
        foreach (var statement in hidden)
        {
            cancellation.ThrowIfCancellationRequested();
            editor.Apply(new(statement, IsRemoval: true));
        }

        return new(whole.State, instant, hidden.Count == 0 ? whole.State : editor.Freeze() with { Dictionary = whole.Dictionary }, null);
    }

    private static Snapshot CopyOf(Snapshot whole, InvalidStatements invalid, CancellationToken cancellation)
    {
        using var store = whole.Count > MostCopiedToMemory ? Store.CreateTemporary() : Store.CreateInMemory();
        store.Write(Copy, cancellation);
        return store.Acquire();

        void Copy(Transaction transaction)
        {
            using var changes = transaction.Begin();
            var all = whole.Relations.SelectMany(relation => StatementPattern.StatementsOf(relation));
            changes.Insert(all.Where(statement => !invalid.Contains(statement)), whole.Dictionary);
            changes.Apply();
        }
    }

    private Snapshot? Find(Snapshot whole, Instant instant)
    {
        lock (kept)
        {
            var index = kept.FindIndex(each => ReferenceEquals(each.Whole, whole.State) && each.Instant == instant);
            if (index < 0)
            {
                return null;
            }

            var found = kept[index];
            kept.RemoveAt(index);
            return Keep(found, whole);
        }
    }

    private Snapshot Keep(Kept latest, Snapshot whole)
    {
        lock (kept)
        {
            kept.Insert(0, latest);
            if (kept.Count > MostKept)
            {
                kept[^1].Copy?.Dispose();
                kept.RemoveAt(MostKept);
            }

            return new(latest.Valid, whole.Origin) { Version = whole.Version, ValidAt = latest.Instant };
        }
    }

    /// <summary>The copy keeps the valid state's own tables in being, if it has any.</summary>
    private sealed record Kept(StoreState Whole, Instant Instant, StoreState Valid, Snapshot? Copy);
}
