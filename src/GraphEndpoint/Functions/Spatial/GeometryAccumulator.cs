using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace GraphEndpoint.Functions.Spatial;

/// <summary>The aggregates of GeoSPARQL. Their results do not depend on the order of the rows, down to the last digit.</summary>
internal sealed class GeometryAccumulator(Aggregate aggregate) : Accumulator
{
    /// <summary>A group keeps this many members before those inside its convex hull are dropped.</summary>
    private const int MembersBeforeCondensing = 256;

    private readonly bool needsOnlyHull =
        aggregate.Function is AggregateFunction.BoundingBox or AggregateFunction.BoundingCircle or AggregateFunction.ConvexHull;

    private readonly Dictionary<int, Members> groups = [];

    /// <summary>About what the members of all groups take.</summary>
    public long SizeInBytes { get; private set; }

    public override void Add(int group, in Value value)
    {
        var shape = value.ToTerm() is Literal literal ? Shape.Parse(literal) : null;
        if (!groups.TryGetValue(group, out var members))
        {
            groups[group] = members = new(shape?.Crs ?? Crs.Crs84, shape?.Format ?? GeometryFormat.Wkt);
        }

        SizeInBytes -= members.SizeInBytes;
        members.Add(shape, shape is null ? "" : value.Text, aggregate.CountsDuplicates);
        if (needsOnlyHull && members.AddedSinceCondensing >= MembersBeforeCondensing)
        {
            members.Condense();
        }

        SizeInBytes += members.SizeInBytes;
    }

    public override Value Result(int group)
    {
        var members = groups.GetValueOrDefault(group) ?? new(Crs.Crs84, GeometryFormat.Wkt);
        try
        {
            var shape = members.HasError ? null : Shape.Of(Combine(members).Normalized(), members.Crs, members.Format);
            return Value.Of(shape?.ToLiteral());
        }
        catch (Exception error) when (GeometryFailure.Is(error))
        {
            return Value.Error;
        }
    }

    /// <summary>Drops heights, of which the hull would keep those of whichever vertex came first.</summary>
    private static Geometry HullOf(IEnumerable<Geometry> geometries)
    {
        var vertices = geometries.SelectMany(each => each.Coordinates).Select(each => new Coordinate(each.X, each.Y));
        return new ConvexHull(vertices.ToArray(), GeometryParts.Factory).GetConvexHull();
    }

    private static Geometry Union(List<Figure> figures)
    {
        var all = Collect(figures.Select(figure => figure.Valid));
        Crossings.Limit(all);
        return Overlays.Merge(all);
    }

    private static GeometryCollection Collect(IEnumerable<Geometry> geometries) =>
        GeometryParts.Factory.CreateGeometryCollection([.. geometries]);

    private Geometry Combine(Members members)
    {
        var figures = members.Figures().Where(figure => !figure.IsEmpty).ToList();
        var all = Collect(figures.Select(figure => figure.Geometry));
        return aggregate.Function switch
        {
            _ when all.IsEmpty => all,
            AggregateFunction.BoundingBox => HullOf(all).Envelope,
            AggregateFunction.BoundingCircle => ConstructorFunctions.BoundingCircle(HullOf(all).Normalized()),
            AggregateFunction.ConvexHull => HullOf(all),
            AggregateFunction.ConcaveHull => ConstructorFunctions.Hull(Union(figures), (double)aggregate.Convexity),
            AggregateFunction.Centroid => Collect(figures.Select(figure => figure.Valid)).Centroid,
            _ => Union(figures),
        };
    }

    /// <summary>The geometries of a group, with the CRS and the format that all of them have, or else CRS84 and WKT.</summary>
    private sealed class Members(Crs crs, GeometryFormat format)
    {
        /// <summary>By text, which gives them an order of their own.</summary>
        private readonly Dictionary<string, (Shape Shape, int Count)> shapes = [];

        public Crs Crs { get; private set; } = crs;

        public GeometryFormat Format { get; private set; } = format;

        public bool HasError { get; private set; }

        public long SizeInBytes { get; private set; }

        public int AddedSinceCondensing { get; private set; }

        public void Add(Shape? shape, string text, bool countsDuplicates)
        {
            HasError |= shape is null || (shape.Crs != Crs && !(shape.Crs.IsKnown && Crs.IsKnown));
            if (HasError)
            {
                shapes.Clear();
                SizeInBytes = 0;
                return;
            }

            Crs = shape!.Crs == Crs ? Crs : Crs.Crs84;
            Format = shape.Format == Format ? Format : GeometryFormat.Wkt;
            if (shapes.TryAdd(text, (shape, 1)))
            {
                SizeInBytes += SizeOf(text, shape);
                AddedSinceCondensing += shape.Crs == Crs.Crs84 ? 1 : 0;
            }
            else if (countsDuplicates)
            {
                shapes[text] = (shape, shapes[text].Count + 1);
                SizeInBytes += 2 * IntPtr.Size;
            }
        }

        /// <summary>Replaces the members in CRS84 by their convex hull. Others may yet be moved there, which would bend theirs.</summary>
        public void Condense()
        {
            const string NoLiteralsText = "hull";
            var replaced = shapes.Where(each => each.Value.Shape.Crs == Crs.Crs84).ToList();
            foreach (var (text, (shape, _)) in replaced)
            {
                shapes.Remove(text);
                SizeInBytes -= SizeOf(text, shape);
            }

            var hull = Shape.Of(HullOf(replaced.Select(each => each.Value.Shape.Geometry)), Crs.Crs84);
            shapes[NoLiteralsText] = (hull, 1);
            SizeInBytes += SizeOf(NoLiteralsText, hull);
            AddedSinceCondensing = -hull.Geometry.NumPoints;
        }

        public IEnumerable<Figure> Figures() => shapes
            .OrderBy(each => each.Key, StringComparer.Ordinal)
            .Select(each => each.Value)
            .SelectMany(each => Enumerable.Repeat(each.Shape.Crs == Crs ? each.Shape.NativeFigure : each.Shape.Figure, each.Count));

        private static long SizeOf(string text, Shape shape) => (sizeof(char) * (long)text.Length) + shape.SizeInBytes;
    }
}
