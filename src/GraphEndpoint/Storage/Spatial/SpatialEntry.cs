using GraphEndpoint.Terms;
using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Storage.Spatial;

/// <summary>An id and a box around what it stands for. Its layout is part of the storage format.</summary>
internal readonly record struct SpatialEntry(Box Box, TermId Id)
{
    /// <summary>Whether the box tells all: nothing but one point in CRS84 gets a box without width and height.</summary>
    public bool IsPlainPoint => Box.MinX == Box.MaxX && Box.MinY == Box.MaxY;
}
