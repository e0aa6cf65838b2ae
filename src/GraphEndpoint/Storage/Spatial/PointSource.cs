using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>The point of a latitude and a longitude, if they make one.</summary>
internal delegate bool PairToPoint(TermId latitude, TermId longitude, out double x, out double y);

/// <summary>The point that a literal spells, if it does.</summary>
internal delegate bool LiteralToPoint(TermId literal, out double x, out double y);

/// <summary>Points that statements give without a geometry literal, in any graph. For one thread.</summary>
internal abstract class PointSource(Relation leading, Direction direction)
{
    private const int BatchSize = 256;

    /// <summary>What tells this source from the others of its generation.</summary>
    public abstract (TermId, TermId) Predicates { get; }

    /// <summary>The unmerged changes, in tables whose first column holds the ids of the entries.</summary>
    public abstract (ChangeNode? First, ChangeNode? Second) Changes { get; }

    public static PointSource Of(Relation latitudes, Relation longitudes, PairToPoint convert) => new Pairs(latitudes, longitudes, convert);

    public static PointSource Of(Relation points, LiteralToPoint convert) => new Literals(points, convert);

    public abstract PointSource WithoutChanges();

    /// <summary>Around all the points of an id; null if it has none.</summary>
    public abstract Box? BoxOf(TermId id);

    public List<SpatialEntry> ReadAll()
    {
        List<SpatialEntry> entries = [];
        var (keys, values, last) = (new TermId[BatchSize], new TermId[BatchSize], TermId.Unbound);
        var cursor = leading.Open(direction, GraphScope.Union);
        cursor.Scan();
        while (cursor.Read(keys, values, []) is > 0 and var count)
        {
            foreach (var key in keys.AsSpan(0, count))
            {
                if (key != last && BoxOf(key) is { } box)
                {
                    entries.Add(new(box, key));
                }

                last = key;
            }
        }

        return entries;
    }

    private sealed class Pairs(Relation latitudes, Relation longitudes, PairToPoint convert) : PointSource(latitudes, Direction.Forward)
    {
        private readonly Values latitudesOf = new(latitudes);
        private readonly Values longitudesOf = new(longitudes);

        public override (TermId, TermId) Predicates => (latitudesOf.Relation.Predicate, longitudesOf.Relation.Predicate);

        public override (ChangeNode?, ChangeNode?) Changes => (latitudesOf.Relation.Forward.Changes, longitudesOf.Relation.Forward.Changes);

        public override PointSource WithoutChanges() =>
            new Pairs(new(latitudesOf.Relation.Stored), new(longitudesOf.Relation.Stored), convert);

        public override Box? BoxOf(TermId id)
        {
            Box? box = null;
            var allLongitudes = longitudesOf.Cut(id);
            foreach (var latitude in latitudesOf.Cut(id))
            {
                foreach (var longitude in allLongitudes)
                {
                    if (convert(latitude, longitude, out var x, out var y))
                    {
                        box = box?.Union(Box.OfPoint(x, y)) ?? Box.OfPoint(x, y);
                    }
                }
            }

            return box;
        }
    }

    private sealed class Literals(Relation points, LiteralToPoint convert) : PointSource(points, Direction.Backward)
    {
        private readonly Relation relation = points;

        public override (TermId, TermId) Predicates => (relation.Predicate, TermId.Unbound);

        public override (ChangeNode?, ChangeNode?) Changes => (relation.Backward.Changes, null);

        public override PointSource WithoutChanges() => new Literals(new(relation.Stored), convert);

        public override Box? BoxOf(TermId id) =>
            relation.CountOf(Direction.Backward, id) > 0 && convert(id, out var x, out var y) ? Box.OfPoint(x, y) : null;
    }

    /// <summary>Reads all the objects of a subject.</summary>
    private sealed class Values(Relation relation)
    {
        private RelationCursor? cursor;
        private TermId[] values = new TermId[4];

        public Relation Relation => relation;

        public ReadOnlySpan<TermId> Cut(TermId subject)
        {
            cursor ??= relation.Open(Direction.Forward, GraphScope.Union);
            cursor.Cut(subject);
            var count = 0;
            while ((count += cursor.Read([], values.AsSpan(count), [])) == values.Length)
            {
                Array.Resize(ref values, 2 * count);
            }

            return values.AsSpan(0, count);
        }
    }
}
