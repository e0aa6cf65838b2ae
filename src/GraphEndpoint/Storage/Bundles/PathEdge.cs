using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Bundles;

/// <summary>A triple pattern as an edge of a path that starts at a geometry.</summary>
/// <param name="Predicate">Unbound for a variable.</param>
/// <param name="Direction">Forward if the subject is the end nearer to the geometry.</param>
/// <param name="End">The constant at the far end; unbound for a variable.</param>
/// <param name="Graph">The one named graph that is matched, if there is one.</param>
internal readonly record struct PathEdge(TermId Predicate, Direction Direction, TermId End = default, TermId Graph = default);
