using System.Runtime.CompilerServices;
using GraphEndpoint.Languages.Sql.Catalog;
using GraphEndpoint.Languages.Sql.Grammar;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>What the lowering of one query shares across its subqueries.</summary>
internal sealed class SqlContext(SqlSource source, DataCatalog catalog, Externals externals)
{
    /// <summary>How deep the query graph may get, so that later stages can recurse over it.</summary>
    private const int MostLevels = 512;

    /// <summary>Some operations mention an operand several times, so nesting them multiplies the size.</summary>
    private readonly long mostNodes = 50_000 + (50L * source.Text.Length);
    private readonly Dictionary<object, (long Nodes, int Levels)> extents = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, int> usesOfNames = [];
    private int depth;
    private long steps;

    public DataCatalog Catalog => catalog;

    public Comparing Comparing { get; } = new(catalog);

    public Term ValueOf(ParameterSyntax parameter) => externals.Parameters.GetValueOrDefault(parameter.Name)
        ?? throw ErrorAt(parameter.Offset, $"the parameter @{parameter.Name} has no value");

    public VariableFactory Variables { get; } = new();

    /// <summary>A variable whose name is legal in SPARQL, unique, and as near to a hint as that allows.</summary>
    public Variable CreateVariable(string hint)
    {
        var stem = string.Concat(hint.Take(40).Select(character => char.IsAsciiLetterOrDigit(character) ? character : '_'));
        var name = stem;
        while (name.Length == 0 || !usesOfNames.TryAdd(name, 1))
        {
            name = $"{stem}_{usesOfNames[stem] = usesOfNames.GetValueOrDefault(stem) + 1}";
        }

        return Variables.Create(name);
    }

    public SyntaxException ErrorAt(int offset, string reason) => source.ErrorAt(offset, reason);

    public SyntaxException Unknown(string kind, NameSyntax name, IEnumerable<string> known) =>
        ErrorAt(name.Offset, $"there is no {kind} {SourceErrors.Quote(name.Text)}{Suggestions.For(name.Text, known)}");

    public void CheckArguments(CallSyntax call, int least, int most)
    {
        var count = call.Arguments.Length;
        if (count < least || count > most)
        {
            var allowed = least == most ? $"{least}" : most == int.MaxValue ? $"at least {least}" : $"{least} or {most}";
            var noun = most == 1 ? "argument" : "arguments";
            throw ErrorAt(call.Offset, $"{call.Function.Text.ToUpperInvariant()} takes {allowed} {noun}, not {count}");
        }
    }

    /// <summary>Lowers an expression one level further down, within the bounds on depth and size.</summary>
    public SqlValue Descend(int offset, Func<SqlValue> lower)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (++steps > mostNodes)
        {
            throw TooComplex(offset);
        }

        var value = ++depth <= MostLevels ? lower() : throw TooDeep(offset);
        depth--;
        CheckExtent(value.Expression, offset);
        return value;
    }

    /// <summary>Refuses an operator or an expression that later stages could not cope with.</summary>
    public T CheckExtent<T>(T node, int offset)
        where T : class => ExtentOf(node) switch
        {
            { Levels: > MostLevels } => throw TooDeep(offset),
            var extent when extent.Nodes > mostNodes => throw TooComplex(offset),
            _ => node,
        };

    private SyntaxException TooComplex(int offset) => ErrorAt(offset, "this expression is too complex; nest fewer operations in it");

    private SyntaxException TooDeep(int offset) =>
        ErrorAt(offset, $"more than {MostLevels} operations such as '+', LEFT JOIN or computed columns are chained here");

    private (long Nodes, int Levels) ExtentOf(object node)
    {
        if (extents.TryGetValue(node, out var extent))
        {
            return extent;
        }

        RuntimeHelpers.EnsureSufficientExecutionStack();
        IEnumerable<object> parts = node switch
        {
            Exists exists => [exists.Pattern],
            Operator step => [.. step.GetInputs(), .. step.GetExpressions()],
            _ => ((Expression)node).GetArguments(),
        };
        foreach (var (nodes, levels) in parts.Select(ExtentOf))
        {
            extent = (extent.Nodes + nodes, Math.Max(extent.Levels, levels));
        }

        return extents[node] = (extent.Nodes + 1, extent.Levels + 1);
    }
}
