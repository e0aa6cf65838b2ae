using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sparql.Lowering;

/// <summary>The variable that each name stands for in one query or subquery.</summary>
internal sealed class Scope(LoweringContext context, Func<string, Variable?>? findOutside = null)
{
    private readonly Dictionary<string, Variable> variables = [];

    public LoweringContext Context => context;

    public Variable VariableOf(string name)
    {
        if (!variables.TryGetValue(name, out var variable))
        {
            variable = findOutside?.Invoke(name) ?? context.Variables.Create(name);
            variables.Add(name, variable);
        }

        return variable;
    }

    /// <summary>Lowers a variable, an IRI or a literal.</summary>
    public Atom AtomOf(TermSyntax term) =>
        context.ParameterOf(term) is { } parameter ? parameter
        : term is VariableSyntax variable ? VariableOf(variable.Name)
        : new Constant(context.Prologue.TermOf(term));

    /// <summary>Lowers a predicate, or the name of a graph or a service.</summary>
    public Atom NameOf(TermSyntax term) => context.ParameterOf(term) is { Term: not Iri and var value }
        ? throw context.ErrorAt(term.Offset, $"this parameter must be an IRI, but is {value}")
        : AtomOf(term);

    /// <summary>The variable that AS or VALUES gives a value.</summary>
    public Variable Assign(VariableSyntax variable) => context.ParameterOf(variable) is null
        ? VariableOf(variable.Name)
        : throw context.ErrorAt(variable.Offset, $"?{variable.Name} is a parameter, and cannot be given another value");

    /// <summary>A scope in which the shared names mean what they mean here, and all others are new variables.</summary>
    public Scope Nest(Predicate<string> isShared) => new(context, name => isShared(name) ? VariableOf(name) : null);
}
