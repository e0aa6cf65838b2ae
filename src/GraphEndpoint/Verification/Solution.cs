using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Verification;

/// <summary>An immutable solution mapping of the reference evaluator. Solutions compare by content.</summary>
internal sealed class Solution : IEquatable<Solution>
{
    private readonly Dictionary<Variable, Term> bindings;

    private Solution(Dictionary<Variable, Term> bindings) => this.bindings = bindings;

    public static Solution Empty { get; } = new([]);

    public IEnumerable<Variable> Variables => bindings.Keys;

    /// <summary>A constant's term, or what a variable is bound to, if anything.</summary>
    public Term? this[Atom atom] => atom is Variable variable ? bindings.GetValueOrDefault(variable) : ((Constant)atom).Term;

    /// <summary>Binds an unbound variable; null if the atom already stands for another term. No term changes nothing.</summary>
    public Solution? Bind(Atom atom, Term? term)
    {
        var current = this[atom];
        if (term is null || term == current)
        {
            return this;
        }

        return current is null ? new(new(bindings) { [(Variable)atom] = term }) : null;
    }

    public bool IsCompatibleWith(Solution other) => bindings.All(pair => other[pair.Key] is not { } term || term == pair.Value);

    /// <summary>For a compatible solution.</summary>
    public Solution Merge(Solution other) => new(bindings.UnionBy(other.bindings, pair => pair.Key).ToDictionary());

    public Solution Keep(VariableSet variables) => new(bindings.Where(pair => variables.Contains(pair.Key)).ToDictionary());

    public bool Equals(Solution? other) => other is not null
        && bindings.Count == other.bindings.Count
        && bindings.All(pair => other[pair.Key] == pair.Value);

    public override bool Equals(object? obj) => Equals(obj as Solution);

    public override int GetHashCode() => bindings.Aggregate(0, (hash, pair) => hash ^ HashCode.Combine(pair.Key, pair.Value));
}
