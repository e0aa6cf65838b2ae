using System.Runtime.CompilerServices;
using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.Languages.Sparql.Tokens;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sparql.Lowering;

/// <summary>What the lowering of one request shares across all scopes.</summary>
internal sealed class LoweringContext(SourceText source, string? baseIri, Externals externals)
{
    /// <summary>How deep the query graph may get, so that later stages can recurse over it.</summary>
    public const int MaxDepth = 1024;

    private int depth;
    private int freshVariables;

    public Prologue Prologue { get; } = new(source, baseIri);

    public Externals Externals => externals;

    public VariableFactory Variables { get; private set; } = new();

    /// <summary>The variable that each blank node label stands for, and the one block that may use it.</summary>
    public Dictionary<string, (Variable Variable, PatternBlock Block)> BlankNodes { get; } = [];

    /// <summary>The one INSERT DATA that may use each blank node label.</summary>
    public Dictionary<string, QuadsBlock> DataBlankNodes => field ??= [];

    private HashSet<string> UsedParameters => field ??= [];

    /// <summary>Numbers the variables afresh, so that the rows of a late operation are no wider than those of the first.</summary>
    public void StartOperation() => Variables = new();

    /// <summary>A variable that the query cannot name. The letter tells a reader of the graph what it is for.</summary>
    public Variable FreshVariable(char letter) => Variables.Create($"_{letter}{++freshVariables}");

    /// <summary>Null unless it names a parameter.</summary>
    public Constant? ParameterOf(TermSyntax term)
    {
        if (term is not VariableSyntax variable || !externals.Parameters.TryGetValue(variable.Name, out var value))
        {
            return null;
        }

        UsedParameters.Add(variable.Name);
        return new(value);
    }

    /// <summary>A misspelt parameter would leave its variable free to match, or to delete, everything.</summary>
    public T RequiringAllParameters<T>(T lowered) =>
        !externals.Parameters.IsEmpty && externals.Parameters.Keys.Except(UsedParameters).FirstOrDefault() is { } unused
            ? throw new QueryException($"a parameter '{unused}' is given, but ?{unused} is not used")
            : lowered;

    public SyntaxException ErrorAt(int offset, string reason) => source.ErrorAt(offset, reason);

    /// <summary>Counts what is lowered until the result is disposed as lying some levels further down in the graph.</summary>
    public Descent Descend(int levels, int offset)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        depth += levels;
        return depth <= MaxDepth
            ? new Descent(this, levels)
            : throw ErrorAt(offset, $"more than {MaxDepth} operations such as '+', OPTIONAL or BIND are chained here");
    }

    internal readonly struct Descent(LoweringContext context, int levels) : IDisposable
    {
        public void Dispose() => context.depth -= levels;
    }
}
