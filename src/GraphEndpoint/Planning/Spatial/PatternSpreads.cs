using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Bundles;
using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Planning.Spatial;

/// <summary>Reads triple patterns as paths from a geometry variable, and combines their bundles. For one thread.</summary>
internal sealed class PatternSpreads(DatasetView data, GraphScope? scope)
{
    /// <summary>The two patterns from a feature to its geometry's literal, and three more.</summary>
    private const int LongestPath = 5;

    private const int MostSamplesTried = 3;

    /// <summary>Stored rows stand for the present ones until their number has changed by this factor.</summary>
    private const double MostDrift = 3;

    private readonly Dictionary<TriplePattern, Resolved> resolved = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(Variable, ulong), Spread?> known = [];
    private readonly BundleStatistics statistics = data.Snapshot.State.Generation.Bundles;

    /// <summary>Null if the stored tables say nothing about these patterns.</summary>
    public Spread? Of(Variable geometry, Seq<TriplePattern> patterns)
    {
        var subset = 0UL;
        foreach (var pattern in patterns)
        {
            subset |= 1UL << Resolve(pattern).Number;
        }

        if (resolved.Count > PatternEstimates.MostTriples || !known.TryGetValue((geometry, subset), out var spread))
        {
            spread = known[(geometry, subset)] = Combine(PathsFrom(geometry, patterns));
        }

        return spread;
    }

    /// <summary>Breadth first, so each path comes after its prefix.</summary>
    private List<Path> PathsFrom(Variable geometry, Seq<TriplePattern> patterns)
    {
        var unused = new List<Resolved>(patterns.Count);
        foreach (var pattern in patterns)
        {
            if (resolved[pattern].IsCurrent)
            {
                unused.Add(resolved[pattern]);
            }
        }

        // Most selective first, and whatever the order in the query.
        unused.Sort(static (one, other) =>
            (one.Rows, one.Predicate, one.Subject, one.Object).CompareTo((other.Rows, other.Predicate, other.Subject, other.Object)));
        var paths = new List<Path>(unused.Count);
        Extend(null, geometry, unused, paths);
        for (var index = 0; index < paths.Count && unused.Count > 0; index++)
        {
            if (paths[index] is { End: Variable end, Rejoins: null, Length: < LongestPath } prefix)
            {
                Extend(prefix, end, unused, paths);
            }
        }

        return paths;
    }

    private void Extend(Path? prefix, Variable node, List<Resolved> unused, List<Path> paths)
    {
        for (var index = 0; index < unused.Count; index++)
        {
            var next = unused[index];
            var isForward = node.Equals(next.Pattern.Subject);
            if (isForward == node.Equals(next.Pattern.Object))
            {
                continue;
            }

            var (direction, end, constant) = isForward
                ? (Direction.Forward, next.Pattern.Object, next.Object)
                : (Direction.Backward, next.Pattern.Subject, next.Subject);
            var edge = new PathEdge(next.Predicate, direction, constant, scope?.SoleGraph ?? default);
            paths.Add(new(prefix, edge, end, next.Rows) { Rejoins = end is Variable ? paths.Find(path => end.Equals(path.End)) : null });
            unused.RemoveAt(index--);
        }
    }

    private Spread? Combine(List<Path> paths)
    {
        if (ChooseDriver(paths) is not var (driver, sample))
        {
            return null;
        }

        for (var prefix = driver; prefix is not null; prefix = prefix.Prefix)
        {
            prefix.Ends = sample.Nodes[prefix.Length];
        }

        var spread = sample.Spread;
        foreach (var path in paths)
        {
            if (path.Ends is null)
            {
                var bundle = statistics.BundleOf(path.Edge, path.Prefix?.Ends ?? sample.Nodes[0], path.Rejoins?.Ends);
                (path.Ends, spread) = (bundle.Ends, statistics.Join(spread, bundle));
            }
        }

        return spread;
    }

    /// <summary>The path whose sample is finest. A pattern with few rows may still lead to many geometries, so several are tried.</summary>
    private (Path Driver, GeometrySample Sample)? ChooseDriver(List<Path> paths)
    {
        (Path, GeometrySample)? best = null;
        var leastStride = double.PositiveInfinity;
        var candidates = paths.Where(path => path.Rejoins is null && double.IsFinite(path.Rows)).OrderBy(path => path.Rows);
        foreach (var path in candidates.Take(MostSamplesTried))
        {
            if (leastStride < 2 * Math.Max(1, path.Rows / Walks.Most))
            {
                break;
            }

            var sample = statistics.SampleOf(path.Edges(), data.Snapshot.Geometries);
            if (sample.Boxes.Length > 0 && sample.Spread.Rows / sample.Boxes.Length is var stride && stride < leastStride)
            {
                (best, leastStride) = ((path, sample), stride);
            }
        }

        return best;
    }

    private Resolved Resolve(TriplePattern pattern)
    {
        if (resolved.TryGetValue(pattern, out var found))
        {
            return found;
        }

        var (subject, predicate, @object) = (IdOf(pattern.Subject), IdOf(pattern.Predicate), IdOf(pattern.Object));
        var (constant, direction) = subject.IsBound ? (subject, Direction.Forward) : (@object, Direction.Backward);
        var generation = data.Snapshot.State.Generation;
        var (rows, stored, present) = (double.PositiveInfinity, generation.Footer.Count, data.Snapshot.Count);
        if (predicate.IsBound)
        {
            var table = generation.FindRelation(predicate)?.Stored.TableOf(direction);
            (stored, present) = (table?.RowCount ?? 0, data.Snapshot.FindRelation(predicate)?.Count ?? 0);
            rows = table is not null && constant.IsBound ? new ChangedTable(table, null).Count(RowPrefix.Of(constant.Bits)) : stored;
        }
        else if (constant.IsBound)
        {
            rows = new EdgeReader(generation, new(predicate, direction), direction).Find(constant.Bits);
        }

        var isCurrent = rows > 0 && present <= stored * MostDrift && stored <= present * MostDrift;
        return resolved[pattern] = new(pattern, resolved.Count, subject, predicate, @object, rows, isCurrent);
    }

    private TermId IdOf(Atom atom) => atom is Constant constant ? data.Terms.IdOf(constant.Term) : TermId.Unbound;

    /// <summary>A pattern with its ids and its stored rows, which are infinite if it has no constant to start from.</summary>
    private sealed record Resolved(
        TriplePattern Pattern, int Number, TermId Subject, TermId Predicate, TermId Object, double Rows, bool IsCurrent);

    private sealed class Path(Path? prefix, PathEdge edge, Atom end, double rows)
    {
        public Path? Prefix => prefix;

        public PathEdge Edge => edge;

        public Atom End => end;

        /// <summary>Those of its last pattern.</summary>
        public double Rows => rows;

        public int Length => 1 + (prefix?.Length ?? 0);

        /// <summary>The earlier path with the same end, if this closes a cycle.</summary>
        public Path? Rejoins { get; init; }

        /// <summary>The value of its end in each walk of the sample.</summary>
        public ulong[]? Ends { get; set; }

        public PathEdge[] Edges() => prefix is null ? [edge] : [.. prefix.Edges(), edge];
    }
}
