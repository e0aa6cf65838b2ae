using System.Collections.Concurrent;
using System.Text;
using GraphEndpoint.Formats;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;
using static System.FormattableString;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>Tells of the ill-formed geometry literals in a load: the first few with the reason, and then how many there are.</summary>
/// <remarks>The index has found them already, among its unplaced literals, so sound geometries are not parsed a second time.</remarks>
/// <param name="before">The database without the load.</param>
internal sealed class GeometryWarnings(Snapshot before)
{
    private const int MostShown = 5;
    private const int ExcerptLength = 60;

    /// <summary>Unplaced literals of the input that the database knew before.</summary>
    private readonly ConcurrentDictionary<TermId, bool> repeated = new();

    /// <summary>The sinks that the input must go to.</summary>
    public IReadOnlyList<IQuadSink> Watch(IReadOnlyList<IQuadSink> sinks) =>
        before.Geometries.Unplaced.Count == 0 ? sinks : [.. sinks.Select(sink => new Watcher(sink, before.Geometries, repeated))];

    public void Report(Snapshot after, IReadOnlyList<RdfSource> sources)
    {
        var warn = sources.Select(source => source.OnWarning).First(handler => handler is not null)!;
        var place = sources is [var only] ? $"{only.Name}: " : "";
        var count = 0L;
        foreach (var key in RepeatedKeys().Concat(NewKeys(after)))
        {
            if (Shape.Parse(new TermKey(key), out var reason) is null && ++count <= MostShown)
            {
                warn($"{place}ill-formed geometry \"{ExcerptOf(new(key))}\": {reason}");
            }
        }

        if (count > 0)
        {
            warn(Invariant($"{place}{count:N0} ill-formed {(count == 1 ? "geometry" : "geometries")} in all, loaded but not indexed"));
        }
    }

    private static string ExcerptOf(TermKey key)
    {
        var start = Encoding.UTF8.GetString(key.Text[..Math.Min(key.Text.Length, 4 * (ExcerptLength + 1))]).EnumerateRunes().ToList();
        var shown = start.Take(ExcerptLength).Select(rune => Rune.IsControl(rune) ? new(' ') : rune);
        return string.Concat(shown) + (start.Count > ExcerptLength ? "..." : "");
    }

    private IEnumerable<byte[]> RepeatedKeys()
    {
        var decoder = before.Dictionary.CreateDecoder();
        return repeated.Keys.Order().Select(id => decoder.Decode(id).Bytes.ToArray());
    }

    private IEnumerable<byte[]> NewKeys(Snapshot after)
    {
        var (decoder, predicates) = (after.Dictionary.CreateDecoder(), after.OpenPredicates(Direction.Backward));
        var firstNew = after.State.Generation == before.State.Generation ? before.Dictionary.Count : 0;

        // A transaction that failed may have left terms that nothing uses.
        return after.Geometries.Unplaced
            .Where(id => (long)id.Payload >= firstNew && !predicates.Find(id).IsEmpty)
            .Select(id => decoder.Decode(id).Bytes.ToArray())
            .Where(key => !before.Dictionary.FindStored(new(key)).IsBound);
    }

    private sealed class Watcher(IQuadSink sink, SpatialIndex known, ConcurrentDictionary<TermId, bool> repeated) : IQuadSink
    {
        public void Add(ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph)
        {
            var key = new TermKey(@object);
            if (Shape.IsGeometry(key) && !Shape.TryParsePoint(key, out _, out _)
                && known.Dictionary.FindStored(key) is { IsBound: true } id && !known.TryFind(id, out _))
            {
                repeated.TryAdd(id, true);
            }

            sink.Add(subject, predicate, @object, graph);
        }
    }
}
