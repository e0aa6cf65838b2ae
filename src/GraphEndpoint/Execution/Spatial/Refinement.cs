using GraphEndpoint.Planning.Spatial;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Execution.Spatial;

/// <summary>A spatial test between a window, which seldom changes, and one geometry after another.</summary>
internal sealed class Refinement(SpatialTest test, bool targetIsLeft, QueryRun run)
{
    public GeometryOperand Target { get; } = new(run);

    public GeometryOperand Window { get; } = new(run);

    /// <summary>They meet the bounds of each target that can pass, if both have any.</summary>
    public Box[] Boxes { get; private set; } = [];

    /// <summary>Says whether it is another than before.</summary>
    public bool MoveWindowTo(TermId window)
    {
        if (!Window.MoveTo(window))
        {
            return false;
        }

        Boxes = Window.IsPlaced ? test.WindowsAround(Window.Bounds) : [];
        return true;
    }

    public bool MayPass()
    {
        foreach (ref readonly var box in Boxes.AsSpan())
        {
            if (box.Intersects(Target.Bounds))
            {
                return true;
            }
        }

        return !Target.IsPlaced || !Window.IsPlaced;
    }

    public bool Passes()
    {
        if (Target.IsPlainPoint)
        {
            return Window.Shape is { } window && test.Holds(Target.Bounds.MinX, Target.Bounds.MinY, window, targetIsLeft);
        }

        if (Window.IsPlainPoint)
        {
            return Target.Shape is { } target && test.Holds(Window.Bounds.MinX, Window.Bounds.MinY, target, !targetIsLeft);
        }

        run.Cancellation.ThrowIfCancellationRequested();
        var (left, right) = targetIsLeft ? (Target.Shape, Window.Shape) : (Window.Shape, Target.Shape);
        return left is not null && right is not null && test.Holds(left, right);
    }
}
