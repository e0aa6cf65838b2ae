namespace GraphEndpoint.Terms;

/// <summary>Our own vocabulary. The statements that describe a graph of vertices are explained in docs/xml.md.</summary>
internal static class Ge
{
    public const string Namespace = "urn:graph-endpoint:";

    public const string Edge = Namespace + "edge";
    public const string Label = Namespace + "label";
    public const string Child = Namespace + "child";
    public const string Next = Namespace + "next";
    public const string Attribute = Namespace + "attribute";
    public const string Element = Namespace + "element";
    public const string Text = Namespace + "text";
    public const string Name = Namespace + "name";
    public const string Value = Namespace + "value";
    public const string XmlNamespace = Namespace + "namespace";
    public const string Scope = Namespace + "scope";
    public const string Binding = Namespace + "binding";
    public const string Prefix = Namespace + "prefix";
    public const string Uri = Namespace + "uri";
    public const string Id = Namespace + "id";
    public const string Term = Namespace + "term";

    /// <summary>Followed by the name of a referring attribute.</summary>
    public const string ReferencePrefix = Namespace + "ref:";

    /// <summary>Followed by the name of an XML namespace that is no absolute IRI.</summary>
    public const string RelativeNamespacePrefix = Namespace + "namespace:";

    /// <summary>Followed by the name of an XPath axis.</summary>
    public const string AxisPrefix = Namespace + "axis:";

    /// <summary>The function that gives a vertex's number.</summary>
    public const string Number = Namespace + "number";

    public const string ValidFrom = Namespace + "validFrom";
    public const string ValidUntil = Namespace + "validUntil";

    /// <summary>Declares that its subject and its object are the properties for the start and the end of a period.</summary>
    public const string PeriodEnd = Namespace + "periodEnd";

    /// <summary>The service that is followed by a version's number or time.</summary>
    public const string VersionPrefix = Namespace + "version:";

    /// <summary>The service that tells when statements came and went.</summary>
    public const string History = Namespace + "history";

    /// <summary>Followed by the bare name of a graph.</summary>
    public const string GraphPrefix = "urn:graph:";
}
