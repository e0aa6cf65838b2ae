namespace GraphEndpoint.Tests.Support;

/// <summary>A fact that needs the outside suites or data.</summary>
public sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Folders.ReasonToSkipShared;
}

/// <summary>A theory that needs the outside suites or data.</summary>
public sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = Folders.ReasonToSkipShared;
}
