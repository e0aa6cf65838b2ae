using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Changes;

/// <summary>A statement that is inserted or deleted.</summary>
internal readonly record struct Change(Statement Statement, bool IsRemoval);

internal readonly record struct Statement(TermId Subject, TermId Predicate, TermId Object, TermId Graph);
