using GraphEndpoint.Storage.Spatial;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Storage.Bundles;

/// <summary>The geometries that a path starts from, or a sample of them, in tiles that each hold equally many.</summary>
internal sealed class GeometrySample
{
    public const int TileSize = 32;

    /// <summary>Walks that do not start from a geometry of the index are dropped.</summary>
    public GeometrySample(Walks walks, SpatialIndex index)
    {
        var boxes = new Box[walks.Rows.Length];
        var placed = new List<int>();
        for (var walk = 0; walk < boxes.Length; walk++)
        {
            if (index.TryFind(new(walks.Nodes[0][walk]), out var entry))
            {
                boxes[walk] = entry.Box;
                placed.Add(walk);
            }
        }

        var order = InTileOrder([.. placed], boxes);
        Boxes = Walks.Pick(boxes, order);
        Nodes = [.. walks.Nodes.Select(nodes => Walks.Pick(nodes, order))];
        Tiles = [.. Boxes.Chunk(TileSize).Select(tile => tile.Aggregate((all, box) => all.Union(box)))];
        LargestSide = Boxes.Length == 0 ? 0 : Boxes.Max(box => Math.Max(box.Width, box.Height));
        IsComplete = walks.IsComplete;
        Spread = new(this, [.. order.Select(walk => (float)walks.Rows[walk])]);
    }

    public Box[] Boxes { get; }

    /// <summary>What encloses each run of <see cref="TileSize"/> boxes.</summary>
    public Box[] Tiles { get; }

    /// <inheritdoc cref="Walks.Nodes"/>
    public ulong[][] Nodes { get; }

    public double LargestSide { get; }

    public bool IsComplete { get; }

    /// <summary>The rows of the path alone.</summary>
    public Spread Spread { get; }

    /// <summary>Slices by longitude, each in the order of latitude.</summary>
    private static int[] InTileOrder(int[] walks, Box[] boxes)
    {
        var keys = Array.ConvertAll(walks, walk => boxes[walk].MinX + boxes[walk].MaxX);
        Array.Sort(keys, walks);
        keys = Array.ConvertAll(walks, walk => boxes[walk].MinY + boxes[walk].MaxY);
        var slice = TileSize * (int)Math.Ceiling(Math.Sqrt((double)walks.Length / TileSize));
        for (var start = 0; start < walks.Length; start += slice)
        {
            Array.Sort(keys, walks, start, Math.Min(slice, walks.Length - start));
        }

        return walks;
    }
}
