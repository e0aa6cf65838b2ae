using GraphEndpoint.Storage.Tables;

namespace GraphEndpoint.Storage.Bundles;

/// <summary>Counts the stored neighbours of a node over an edge, and gives any of them by its number. For one thread.</summary>
/// <remarks>Only the table by graph tells graphs apart without reading every row, so a backward step sees all graphs.</remarks>
internal sealed class EdgeReader(Generation generation, PathEdge edge, Direction direction)
{
    /// <summary>Of a node with more predicates, evenly spaced ones stand for the others.</summary>
    private const int MostPredicates = 16;

    private readonly List<(Part Part, RowRange Rows)> found = [];
    private readonly Dictionary<ulong, Part> parts = [];
    private Part? fixedPart;

    /// <summary>The neighbours that each one found stands for.</summary>
    public double Scale { get; private set; } = 1;

    /// <summary>Finds all rows of an edge with a constant predicate.</summary>
    public long FindAll()
    {
        var part = fixedPart ??= PartOf(edge.Predicate.Bits);
        found.Clear();
        found.Add((part, part.Rows));
        return part.Rows.Count;
    }

    /// <summary>Finds the rows of a node: all, or those with one neighbour.</summary>
    public long Find(ulong node, ulong neighbour = 0)
    {
        found.Clear();
        if (edge.Predicate.IsBound)
        {
            return Add(fixedPart ??= PartOf(edge.Predicate.Bits), node, neighbour);
        }

        var predicates = new TableReader(direction == Direction.Forward ? generation.SubjectPredicates : generation.ObjectPredicates);
        var rows = predicates.Find(node);
        var tried = Math.Min(rows.Count, MostPredicates);
        var count = 0L;
        for (var index = 0; index < tried; index++)
        {
            count += Add(PartOf(predicates.Get(1, rows.Start + (index * rows.Count / tried))), node, neighbour);
        }

        Scale = tried == 0 ? 1 : (double)rows.Count / tried;
        return count;
    }

    /// <summary>One of the rows that were last found.</summary>
    public (ulong Node, ulong Neighbour) RowAt(long index)
    {
        foreach (var (part, rows) in found)
        {
            if (index < rows.Count)
            {
                return (part.Reader.Get(part.Column, rows.Start + index), part.Reader.Get(part.Column + 1, rows.Start + index));
            }

            index -= rows.Count;
        }

        throw new ArgumentOutOfRangeException(nameof(index));
    }

    private long Add(Part part, ulong node, ulong neighbour)
    {
        var rows = part.Reader.Narrow(part.Column, part.Rows, part.Rows.Start, node);
        rows = neighbour == 0 ? rows : part.Reader.Narrow(part.Column + 1, rows, rows.Start, neighbour);
        found.Add((part, rows));
        return rows.Count;
    }

    private Part PartOf(ulong predicate)
    {
        if (parts.TryGetValue(predicate, out var part))
        {
            return part;
        }

        part = parts[predicate] = new();
        if (generation.FindRelation(new(predicate))?.Stored is { } stored)
        {
            var isByGraph = edge.Graph.IsBound && direction == Direction.Forward;
            part.Reader = new(isByGraph ? stored.ByGraph : stored.TableOf(direction));
            (part.Column, part.Rows) = isByGraph ? (1, part.Reader.Find(edge.Graph.Bits)) : (0, part.Reader.Table.AllRows);
        }

        return part;
    }

    /// <summary>The rows of one predicate, and the column that holds their keys.</summary>
    private sealed class Part
    {
        private TableReader reader;

        public ref TableReader Reader => ref reader;

        public int Column { get; set; }

        public RowRange Rows { get; set; }
    }
}
