using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.QueryGraph;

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
        term is VariableSyntax variable ? VariableOf(variable.Name) : new Constant(context.Prologue.TermOf(term));

    /// <summary>A scope in which the shared names mean what they mean here, and all others are new variables.</summary>
    public Scope Nest(Predicate<string> isShared) => new(context, name => isShared(name) ? VariableOf(name) : null);
}
