using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

/// <summary>A statement that one version has and another lacks.</summary>
/// <param name="Statement">The statement.</param>
/// <param name="IsRemoval">Whether it is in the version that the comparison starts from.</param>
public sealed record StatementChange(Quad Statement, bool IsRemoval);
