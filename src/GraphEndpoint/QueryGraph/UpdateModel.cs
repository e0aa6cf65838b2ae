using GraphEndpoint.Terms;

namespace GraphEndpoint.QueryGraph;

/// <summary>An update request: operations to carry out in order, all or none. Wherever a graph is null, it is the default graph.</summary>
internal sealed record UpdateModel(Seq<UpdateOperation> Operations);

internal abstract record UpdateOperation;

/// <summary>A triple of a template and its graph. A constant blank node stands for a fresh one for each solution.</summary>
internal sealed record QuadPattern(TriplePattern Triple, Atom? Graph);

/// <summary>Fills in both templates for each solution, and then makes all deletions before any insertion.</summary>
/// <param name="Delete">Has no blank nodes. The graph of WITH is already filled in.</param>
/// <param name="Insert">The graph of WITH is already filled in.</param>
/// <param name="Where">Selects the variables of the templates, from the dataset of USING. Null for INSERT DATA and DELETE DATA.</param>
internal sealed record ModifyOperation(Seq<QuadPattern> Delete, Seq<QuadPattern> Insert, QueryModel? Where) : UpdateOperation
{
    /// <summary>The default graph of the pattern, unless that has a dataset. It leaves the named graphs as they are.</summary>
    public Iri? With { get; init; }
}

internal sealed record LoadOperation(Iri Document, Iri? Graph, bool Silent) : UpdateOperation;

internal sealed record CreateOperation(Iri Graph, bool Silent) : UpdateOperation;

/// <summary>CLEAR or DROP, which are the same where empty graphs are not recorded.</summary>
/// <param name="Scope">Which graphs.</param>
/// <param name="Graph">The graph of <see cref="ClearScope.OneGraph"/>.</param>
internal sealed record ClearOperation(ClearScope Scope, Iri? Graph = null) : UpdateOperation;

internal enum ClearScope
{
    OneGraph,
    Named,
    All,
}

internal sealed record TransferOperation(TransferKind Kind, Iri? Source, Iri? Target, bool Silent) : UpdateOperation;

internal enum TransferKind
{
    Add,
    Copy,
    Move,
}
