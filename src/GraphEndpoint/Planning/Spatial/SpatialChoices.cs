namespace GraphEndpoint.Planning.Spatial;

/// <summary>How a spatial condition is evaluated where there is a choice.</summary>
internal enum SpatialOperator
{
    /// <summary>By estimated cost.</summary>
    Auto,

    /// <summary>The R-tree gives the geometries that pass, and the patterns follow from them.</summary>
    Index,

    /// <summary>The patterns give geometries, and each is tested.</summary>
    Selection,
}

/// <summary>What the share of rows in a window is estimated from. Only the benchmark asks for less than all.</summary>
internal enum SpatialStatistics
{
    Bundles,
    Tiles,
    None,
}
