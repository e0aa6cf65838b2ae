using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Languages.Sparql.Lowering;

/// <summary>Translates one query level, from its pattern up to ORDER BY (sections 18.2.4 and 18.2.5).</summary>
internal sealed class SolutionsLowering
{
    private readonly SolutionsSyntax solutions;
    private readonly Scope scope;
    private readonly Grouping? grouping;
    private InScopeNames? inScope;

    /// <param name="solutions">The pattern and its modifiers.</param>
    /// <param name="items">The SELECT list, which is empty for <c>*</c> and for the other query forms.</param>
    /// <param name="scope">What names mean in the level's result.</param>
    public SolutionsLowering(SolutionsSyntax solutions, SelectItemSyntax[] items, Scope scope)
    {
        this.solutions = solutions;
        this.scope = scope;
        var modifiers = solutions.Modifiers;
        var extensions = items.Count(item => item.Expression is not null)
            + modifiers.GroupBy.Count(key => key is not { Alias: null, Expression: VariableSyntax });
        using var descent = scope.Context.Descend(1 + extensions, solutions.Where.Offset);

        var isGrouped = Grouping.IsNeeded(items, modifiers, scope.Context.Prologue);
        grouping = isGrouped ? new Grouping(solutions, ScopeBelowGrouping(items)) : null;
        var pattern = grouping is null ? GroupLowering.Lower(solutions.Where, scope) : null;
        var sampling = new ExpressionLowering(scope, grouping, samples: true);
        var having = sampling.LowerAll(modifiers.Having);
        var assignments = LowerSelectList(items);
        var order = Array.ConvertAll(modifiers.OrderBy, key => new SortKey(sampling.Lower(key.Expression), key.Descending));

        var body = Filter.Of(pattern ?? grouping!.ToOperator(), having);
        body = solutions.Values is { } values ? new Join([body, ValuesLowering.Lower(values, scope)]) : body;
        foreach (var (variable, expression) in assignments)
        {
            body = new Extend(body, variable, expression);
        }

        Sorted = order.Length == 0 ? body : new OrderBy(body, new(order));
    }

    /// <summary>The solutions before projection, DISTINCT and slicing.</summary>
    public Operator Sorted { get; }

    public bool IsGrouped => grouping is not null;

    /// <summary>What <c>*</c> stands for.</summary>
    public Seq<Variable> VariablesInScope =>
        InScope.Ordered.Where(name => !scope.Context.Externals.Parameters.ContainsKey(name)).Select(scope.VariableOf).ToSeq();

    private InScopeNames InScope => inScope ??= FindInScope();

    private InScopeNames FindInScope()
    {
        var names = grouping is null ? InScopeNames.Of(solutions.Where) : new InScopeNames();
        foreach (var key in grouping?.Visible.Ordered ?? [])
        {
            names.Add(key);
        }

        names.Add(solutions.Values);
        return names;
    }

    /// <summary>Grouping hides the pattern's variables, so <c>(COUNT(?x) AS ?x)</c> is legal and names two variables.</summary>
    private Scope ScopeBelowGrouping(SelectItemSyntax[] items)
    {
        var aliases = items.Where(item => item.Expression is not null).Select(item => item.Variable.Name).ToHashSet();
        return scope.Nest(name => !aliases.Contains(name));
    }

    private List<(Variable, Expression)> LowerSelectList(SelectItemSyntax[] items)
    {
        var expressions = new ExpressionLowering(scope, grouping);
        var assignments = new List<(Variable, Expression)>();
        var selected = new HashSet<string>();
        foreach (var (expression, variable) in items)
        {
            // A plain variable is lowered only to see that grouping does not hide it.
            var value = expressions.Lower(expression ?? variable);
            var isNew = selected.Add(variable.Name);
            if (expression is null)
            {
                // A parameter that is selected is a column like any other.
                assignments.AddRange(isNew && value is Constant ? [(scope.VariableOf(variable.Name), value)] : []);
                continue;
            }

            if (!isNew || InScope.Contains(variable.Name))
            {
                var reason = isNew ? "in scope" : "selected";
                throw scope.Context.ErrorAt(variable.Offset, $"AS cannot assign ?{variable.Name}, which is already {reason}");
            }

            assignments.Add((scope.Assign(variable), value));
            grouping?.Visible.Add(variable.Name);
        }

        return assignments;
    }
}
