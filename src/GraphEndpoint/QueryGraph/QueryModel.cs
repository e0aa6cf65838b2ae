using GraphEndpoint.Terms;

namespace GraphEndpoint.QueryGraph;

/// <summary>A whole query graph: what both languages lower to, and what rules rewrite.</summary>
/// <param name="Result">The result operator, which alone has no consumer.</param>
/// <param name="Body">The producer of the result operator's input.</param>
/// <param name="VariableCount">Every variable's index is below this.</param>
internal sealed record QueryModel(ResultOperator Result, Operator Body, int VariableCount)
{
    /// <summary>FROM and FROM NAMED, or null for the database's own dataset.</summary>
    public Dataset? Dataset { get; init; }

    /// <summary>What the function IRI resolves against.</summary>
    public string? BaseIri { get; init; }

    /// <summary>Namespaces by prefix as declared, only for printing.</summary>
    public IReadOnlyDictionary<string, string> Prefixes { get; init; } = new Dictionary<string, string>();

    /// <summary>With the columns named by their variables, so that answers can be compared by name.</summary>
    public QueryModel WithoutCaptions() => Result is SelectResult select ? this with { Result = new SelectResult(select.Header) } : this;
}

/// <summary>The graphs merged into the default graph, and the graphs that GRAPH can select.</summary>
internal sealed record Dataset(Seq<Iri> DefaultGraphs, Seq<Iri> NamedGraphs)
{
    /// <summary>Whether GRAPH selects among all named graphs instead, as under an update's WITH. No query can spell this.</summary>
    public bool KeepsNamedGraphs { get; init; }
}

internal abstract record ResultOperator
{
    /// <summary>The variables that the result reads from its input.</summary>
    public abstract VariableSet Reads { get; }

    /// <summary>Whether the result changes if a solution comes twice instead of once.</summary>
    public virtual bool CountsDuplicates => false;
}

/// <summary>The header is fixed when lowering, so that no rule changes what <c>SELECT *</c> shows.</summary>
internal sealed record SelectResult(Seq<Variable> Header) : ResultOperator
{
    /// <summary>What the result calls its columns, if not by their variables. Any text will do, and it may repeat.</summary>
    public Seq<string> Captions { get; init; }

    public Seq<string> ColumnNames => Captions.IsEmpty ? Header.Map(variable => variable.Name) : Captions;

    public override VariableSet Reads => VariableSet.Of(Header);

    public override bool CountsDuplicates => true;
}

internal sealed record AskResult : ResultOperator
{
    public override VariableSet Reads => [];
}

/// <summary>A constant blank node in the template stands for a fresh one for each solution.</summary>
internal sealed record ConstructResult(Seq<TriplePattern> Template) : ResultOperator
{
    public override VariableSet Reads => VariableSet.UnionOf(Template, triple => triple.Variables);

    public override bool CountsDuplicates => Template.Any(triple => triple.HasBlankNode);
}

/// <summary>Constants are described even if the input has no solution.</summary>
internal sealed record DescribeResult(Seq<Atom> Resources) : ResultOperator
{
    public override VariableSet Reads => VariableSet.UnionOf(Resources, resource => resource.Variables);
}
