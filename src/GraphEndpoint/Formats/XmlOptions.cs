namespace GraphEndpoint.Formats;

/// <summary>What tells which attributes of an XML document are IDs and references.</summary>
internal enum XmlReferences
{
    /// <summary>The DTD, xml:id, and an inline or linked schema, whichever are there. Only a given schema must be obeyed.</summary>
    Auto,
    Dtd,
    InlineSchema,
    SchemaLocation,

    /// <summary>Nothing but the lists, if any are given.</summary>
    None,
}

/// <summary>How an XML document becomes a graph.</summary>
internal sealed record XmlOptions
{
    public XmlReferences References { get; init; }

    /// <summary>An XSD file to validate against, in place of any that the document holds or names.</summary>
    public string? SchemaPath { get; init; }

    /// <summary>More attributes that are IDs, each as "name" or "element@name".</summary>
    public IReadOnlyList<string> Ids { get; init; } = [];

    /// <summary>More attributes that hold references, named like <see cref="Ids"/>.</summary>
    public IReadOnlyList<string> IdRefs { get; init; } = [];

    /// <summary>Whether text that is only white space gives a vertex everywhere, and not just under xml:space="preserve".</summary>
    public bool KeepWhitespace { get; init; }
}
