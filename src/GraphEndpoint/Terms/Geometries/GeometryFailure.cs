namespace GraphEndpoint.Terms.Geometries;

/// <summary>Tells the exceptions by which NetTopologySuite gives up on a geometry. They become expression errors.</summary>
internal static class GeometryFailure
{
    /// <summary>On degenerate input the library throws many types, down to failed assertions and null references.</summary>
    public static bool Is(Exception error) => error is not (OutOfMemoryException or OperationCanceledException or QueryException);
}
