using System.Runtime.CompilerServices;
using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Periods;

/// <summary>Makes a state without what is invalid at an instant, and keeps those last used. Thread-safe.</summary>
/// <remarks>Hidden statements are laid over the state as deletions, so every operator and index serves it unchanged.</remarks>
internal sealed class ValidStates
{
    private const int MostKept = 4;

    private static readonly ConditionalWeakTable<StoreState, ValidStates> ByState = [];
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(20);

    /// <summary>The last used comes first.</summary>
    private readonly List<(Instant Instant, StoreState State)> kept = [];
    private readonly Lock turn = new();

    public static StoreState At(Snapshot snapshot, Instant instant, CancellationToken cancellation) =>
        ByState.GetOrCreateValue(snapshot.State).Find(snapshot, instant, cancellation);

    private static StoreState Build(Snapshot snapshot, Instant instant, CancellationToken cancellation)
    {
        var editor = new StateEditor(snapshot.State);
        var hidesAny = false;
        foreach (var statement in new InvalidStatements(snapshot, instant, cancellation).All())
        {
            cancellation.ThrowIfCancellationRequested();
            hidesAny |= editor.Apply(new(statement, IsRemoval: true));
        }

        return hidesAny ? editor.Freeze() with { Dictionary = snapshot.Dictionary } : snapshot.State;
    }

    private StoreState Find(Snapshot snapshot, Instant instant, CancellationToken cancellation)
    {
        while (!turn.TryEnter(Patience))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        try
        {
            var state = kept.Find(each => each.Instant == instant).State ?? Build(snapshot, instant, cancellation);
            kept.RemoveAll(each => each.Instant == instant);
            kept.Insert(0, (instant, state));
            kept.RemoveRange(Math.Min(MostKept, kept.Count), Math.Max(0, kept.Count - MostKept));
            return state;
        }
        finally
        {
            turn.Exit();
        }
    }
}
