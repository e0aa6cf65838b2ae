using System.Collections.Concurrent;
using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Functions.Spatial;

/// <summary>
/// Parses one argument of one call site, on one thread. It remembers the last shape, so a constant is parsed once. Longer literals
/// are also kept for all threads and queries together, so that they stay prepared and one bound limits their memory.
/// </summary>
internal sealed class ShapeCache
{
    private const int ShortestSharedText = 128;
    private const long MostSharedBytes = 64 << 20;

    private static readonly ConcurrentDictionary<Literal, Shape> Shared = new();
    private static long sharedBytes;

    private Literal? lastLiteral;
    private Shape? lastShape;

    /// <summary>Null unless the value is a well-formed geometry literal.</summary>
    public Shape? Of(in Value value)
    {
        if (value.Kind != ValueKind.Opaque || value.ToTerm() is not Literal literal)
        {
            return null;
        }

        if (literal != lastLiteral)
        {
            lastShape = literal.LexicalForm.Length < ShortestSharedText ? Shape.Parse(literal) : ParseShared(literal);
        }

        lastLiteral = literal;
        return lastShape;
    }

    private static Shape? ParseShared(Literal literal)
    {
        if (Shared.TryGetValue(literal, out var known))
        {
            return known;
        }

        var shape = Shape.Parse(literal);
        var size = shape?.SizeInBytes + (sizeof(char) * (long)literal.LexicalForm.Length) ?? 0;
        if (shape is null || size > MostSharedBytes)
        {
            return shape;
        }

        if (Interlocked.Add(ref sharedBytes, size) > MostSharedBytes)
        {
            Shared.Clear();
            Volatile.Write(ref sharedBytes, size);
        }

        return Shared.GetOrAdd(literal, shape);
    }
}
