namespace GraphEndpoint.QueryGraph;

/// <summary>
/// A variable of one query, identified by its index. Names can repeat: what a subquery does not project is a
/// different variable from its namesake outside, so no later stage needs to know about scopes.
/// </summary>
internal sealed record Variable(int Index, string Name) : Atom
{
    public bool Equals(Variable? other) => other is not null && Index == other.Index;

    public override int GetHashCode() => Index;

    public override string ToString() => "?" + Name;
}

/// <summary>Numbers the variables of one query.</summary>
internal sealed class VariableFactory(int count = 0)
{
    public int Count { get; private set; } = count;

    /// <summary>A variable unlike any so far. The name must be a legal SPARQL variable name.</summary>
    public Variable Create(string name) => new(Count++, name);
}
