using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Languages.Sparql.Syntax;

/// <summary>What stands between two semicolons of a request. Only the last step can lack an operation.</summary>
internal sealed record UpdateStepSyntax(DeclarationSyntax[] Prologue, UpdateSyntax? Operation);

/// <summary>An operation. Its quads are a group of triples and of GRAPH blocks that hold triples; a null graph is DEFAULT.</summary>
internal abstract record UpdateSyntax;

internal sealed record InsertDataSyntax(GroupSyntax Quads) : UpdateSyntax;

internal sealed record DeleteDataSyntax(GroupSyntax Quads) : UpdateSyntax;

internal sealed record DeleteWhereSyntax(GroupSyntax Quads) : UpdateSyntax;

internal sealed record ModifySyntax(GroupSyntax? Delete, GroupSyntax? Insert, DatasetClauseSyntax[] Using, GroupSyntax Where) : UpdateSyntax
{
    public IriSyntax? With { get; init; }
}

internal sealed record LoadSyntax(bool Silent, IriSyntax Document, IriSyntax? Graph) : UpdateSyntax;

internal sealed record CreateSyntax(bool Silent, IriSyntax Graph) : UpdateSyntax;

/// <summary>CLEAR or DROP. SILENT leaves no trace, since neither can fail.</summary>
internal sealed record ClearSyntax(ClearScope Scope, IriSyntax? Graph = null) : UpdateSyntax;

internal sealed record TransferSyntax(TransferKind Kind, bool Silent, IriSyntax? Source, IriSyntax? Target) : UpdateSyntax;
