namespace GraphEndpoint.QueryGraph.Printing;

/// <summary>A query graph spelt out as boxes and dataflows, graph providers included. Every printer draws this.</summary>
/// <param name="Boxes">The result operator first; a box's id is its index.</param>
/// <param name="Flows">Each consumer's flows are in port order.</param>
internal sealed record Diagram(IReadOnlyList<Box> Boxes, IReadOnlyList<Dataflow> Flows);

/// <summary>One operator.</summary>
/// <param name="Id">Its index in the diagram.</param>
/// <param name="Kind">Such as "left-join".</param>
/// <param name="Detail">What follows the kind on its line, or nothing.</param>
/// <param name="Lines">Its triple patterns, conditions, aggregates or rows.</param>
/// <param name="Provides">The variables it offers, or null if it produces no solutions.</param>
internal sealed record Box(int Id, string Kind, string Detail, IReadOnlyList<string> Lines, IReadOnlyList<string>? Provides)
{
    public string Title => Detail.Length == 0 ? Kind : $"{Kind} {Detail}";
}

/// <summary>An arrow from a producer to a consumer.</summary>
/// <param name="Producer">A box's id.</param>
/// <param name="Consumer">A box's id.</param>
/// <param name="Port">Which input it is, if the consumer has several.</param>
/// <param name="Variables">The columns passed on, or null for a flow that carries an RDF graph.</param>
/// <param name="Optional">Whether the consumer keeps solutions that find no partner in this flow.</param>
internal sealed record Dataflow(int Producer, int Consumer, string? Port, IReadOnlyList<string>? Variables, bool Optional = false)
{
    public bool CarriesGraph => Variables is null;
}
