using GraphEndpoint.Planning;
using GraphEndpoint.Storage.Spatial;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Execution.Spatial;

/// <summary>The geometry that one operand of a test has in the current row. A stored one is parsed only if its entry does not do.</summary>
internal sealed class GeometryOperand(QueryRun run)
{
    private readonly SpatialIndex index = run.Data.Snapshot.Geometries;
    private TermId id;
    private Box bounds;
    private Shape? shape;
    private bool isParsed = true;

    /// <summary>Whether it has <see cref="Bounds"/>.</summary>
    public bool IsPlaced { get; private set; }

    public bool IsPlainPoint { get; private set; }

    public ref readonly Box Bounds => ref bounds;

    /// <summary>Null for what is no well-formed geometry.</summary>
    public Shape? Shape
    {
        get
        {
            if (!isParsed)
            {
                run.Cancellation.ThrowIfCancellationRequested();
                (shape, isParsed) = (Parse(), true);
            }

            return shape;
        }
    }

    /// <summary>Says whether it is another term than before.</summary>
    public bool MoveTo(TermId term)
    {
        if (term == id)
        {
            return false;
        }

        if (!TermTable.IsLocal(term) && index.TryFind(term, out var entry))
        {
            MoveTo(entry);
            return true;
        }

        (id, isParsed, IsPlainPoint) = (term, false, false);
        (IsPlaced, IsPlainPoint, bounds) = Shape is { Bounds: { } box } parsed ? (true, parsed.IsPlainPoint, box) : default;
        return true;
    }

    public void MoveTo(in SpatialEntry entry)
    {
        isParsed &= id == entry.Id;
        (id, bounds, IsPlaced, IsPlainPoint) = (entry.Id, entry.Box, true, entry.IsPlainPoint);
    }

    private Shape? Parse()
    {
        if (IsPlainPoint)
        {
            return Shape.OfPoint(bounds.MinX, bounds.MinY);
        }

        if (id.Tag != TermTag.TypedLiteral)
        {
            return null;
        }

        return TermTable.IsLocal(id) ? Shape.Parse(run.Terms.Decode(id)) : index.ShapeOf(id);
    }
}
