using System.Collections.Immutable;
using GraphEndpoint.Terms;

namespace GraphEndpoint;

/// <summary>Values for a request: each takes the place of <c>?name</c> in SPARQL, or of <c>@name</c> in SQL. None is ever parsed.</summary>
/// <example><c>new() { ["name"] = "Mars", ["least"] = 5000, ["type"] = new Iri("http://example.org/Planet") }</c></example>
public sealed class QueryParameters
{
    internal ImmutableDictionary<string, Term> Terms { get; private set; } = [];

    /// <summary>Takes a term, or any value that <see cref="TermValues.ToTerm"/> does, and gives the term.</summary>
    /// <param name="name">With or without its leading <c>?</c>, <c>$</c> or <c>@</c>.</param>
    /// <exception cref="ArgumentException">The value is no well-formed term, and cannot be made one.</exception>
    public object this[string name]
    {
        get => Terms[Bare(name)];
        set => Terms = Terms.SetItem(Bare(name), TermValues.ToTerm(value));
    }

    internal static string Bare(string name) => name is ['?' or '$' or '@', .. var rest] ? rest : name;
}
