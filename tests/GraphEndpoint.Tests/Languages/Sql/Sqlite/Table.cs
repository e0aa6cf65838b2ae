namespace GraphEndpoint.Tests.Languages.Sql.Sqlite;

/// <summary>What a column holds, apart from NULL.</summary>
internal enum Kind
{
    Number,
    Text,
    Iri,

    /// <summary>A term of any sort, from row to row. SQLite orders these otherwise, so conditions test them only for equality.</summary>
    Mixed,
}

/// <summary>An attribute, or any other expression, as it is written.</summary>
internal sealed record Column(string Name, Kind Kind)
{
    /// <summary>Whether it is an attribute of a graph of vertices, to whose type a comparison converts the other side.</summary>
    public bool IsTyped { get; init; }
}

/// <summary>A relation of a graph, worked out without the engine. A value is a long, a string or an IRI.</summary>
internal sealed record Table(string Graph, string Name, Column[] Columns, List<object[]> Rows)
{
    /// <summary>The default graph has the empty name.</summary>
    public string FullName => Graph == "" ? Name : $"{Graph}.{Name}";

    /// <summary>Whether its columns hold RDF terms, and so have no type to which a comparison would convert.</summary>
    public bool HoldsTerms => Array.Exists(Columns, column => column.Kind == Kind.Iri);
}
