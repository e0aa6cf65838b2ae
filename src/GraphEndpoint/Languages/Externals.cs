using System.Collections.Immutable;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages;

/// <summary>What a program gives meaning to in the text of a request. They compare by reference, and never change.</summary>
/// <param name="Parameters">The term that each name stands for.</param>
/// <param name="Functions">By IRI.</param>
internal sealed record Externals(ImmutableDictionary<string, Term> Parameters, ImmutableDictionary<string, CustomFunction> Functions)
{
    public static Externals None { get; } = new([], []);
}
