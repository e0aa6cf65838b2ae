using GraphEndpoint.Languages.Sql.Grammar;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using static GraphEndpoint.Languages.Sql.Lowering.Calls;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>The keys and the aggregates of one SELECT. SQL's aggregates skip NULL, where most of SPARQL's would fail.</summary>
internal sealed class Grouping(SqlContext context)
{
    /// <summary>Stands in for the result while an aggregate is compared with the earlier ones.</summary>
    private static readonly Variable NoResult = new(-1, "_");

    /// <summary>Sorts after all data: unknown datatypes come last, and no IRI's scheme starts with a tilde.</summary>
    private static readonly Constant Greatest = new(new Literal("", "~"));

    /// <summary>Earlier variables belong to the queries around this one, and are constants here.</summary>
    private readonly int firstOwn = context.Variables.Count;
    private readonly OrderedDictionary<Aggregate, Variable> aggregates = [];
    private readonly List<(Expression Expression, Variable Variable)> keys = [];
    private readonly List<(Expression Expression, Expression Grouped)> replacements = [];
    private readonly List<(Column Column, int Offset)> uses = [];

    public static string[] FunctionNames { get; } = ["COUNT", "SUM", "AVG", "MIN", "MAX", "GROUP_CONCAT"];

    public bool IsNeeded => keys.Count > 0 || aggregates.Count > 0;

    public static bool IsAggregate(CallSyntax call) => Array.Exists(FunctionNames, call.Function.Is);

    /// <summary>All keys must be added before the first aggregate.</summary>
    public void AddKey(SqlValue key)
    {
        if (keys.Exists(other => other.Expression == key.Expression))
        {
            return;
        }

        var variable = key.Expression as Variable ?? context.CreateVariable("_key");
        keys.Add((key.Expression, variable));
        if (key.Expression is not Atom)
        {
            replacements.Add((key.Expression, variable));
        }

        if (key.Presence is not null)
        {
            replacements.Add((key.IsNotNull, Apply(Function.Bound, variable)));
        }
    }

    /// <summary>Remembers where an attribute stands outside aggregates, for the error if it is not grouped.</summary>
    public void NoteUse(Column column, int offset) => uses.Add((column, offset));

    public SqlValue Aggregate(CallSyntax call, ExpressionLowering arguments)
    {
        var name = call.Function.Text.ToUpperInvariant();
        context.CheckArguments(call, 1, name == "GROUP_CONCAT" ? 2 : 1);
        if (name == "COUNT" && call is { Distinct: false, Arguments: [StarSyntax { Alias: null }] })
        {
            return new(ResultOf(new(NoResult, AggregateFunction.CountRows, [])), SqlType.Integer) { IsNullable = false };
        }

        var value = arguments.Lower(call.Arguments[0]);
        return name switch
        {
            "COUNT" => new(Of(AggregateFunction.Count, value.Expression, call.Distinct), SqlType.Integer) { IsNullable = false },
            "SUM" => Sum(value.ToNumber(), call.Distinct),
            "AVG" => Average(value.ToNumber(), call.Distinct),
            "MIN" => Minimum(value.Sortable),
            "MAX" => Like(value.Sortable, Of(AggregateFunction.Max, value.Sortable.Expression)),
            _ => Concatenation(value.ToText(), SeparatorOf(call), call.Distinct),
        };
    }

    /// <summary>An expression over the input's rows, as one over the groups.</summary>
    public Expression OverGroups(Expression expression, Operator input, int offset)
    {
        var grouped = Replace(expression);
        var hidden = VariableSet.Of((grouped.Variables & input.Possible).Where(variable => variable.Index >= firstOwn))
            - VariableSet.Of(keys.Select(key => key.Variable));
        if (hidden.IsEmpty)
        {
            return grouped;
        }

        var use = uses.Where(each => each.Column.Value.Expression.Variables.Overlaps(hidden)).OrderBy(each => each.Offset < offset).First();
        throw context.ErrorAt(use.Offset, $"{use.Column.Caption} is neither listed in GROUP BY nor inside an aggregate such as MIN");
    }

    public Group ToOperator(Operator input)
    {
        foreach (var (expression, variable) in keys.Where(key => key.Expression is not Variable))
        {
            input = context.CheckExtent(new Extend(input, variable, expression), offset: 0);
        }

        var bound = aggregates.Select(each => each.Key with { Result = each.Value });
        return new(input, keys.Select(key => key.Variable).ToSeq(), bound.ToSeq());
    }

    private static SqlValue Like(SqlValue value, Expression result) =>
        new(result, value.Type) { Space = value.Space, IsNumberOrText = value.IsNumberOrText };

    private Expression Replace(Expression expression) => replacements.Find(each => each.Expression == expression).Grouped
        ?? (expression is Exists subquery ? new Exists(ReplaceIn(subquery.Pattern)) : expression.MapArguments(Replace));

    private Operator ReplaceIn(Operator rows) =>
        rows.WithInputs(rows.GetInputs().Map(ReplaceIn)).WithExpressions(rows.GetExpressions().Map(Replace));

    /// <summary>Only the one group of a query without keys can be empty.</summary>
    private bool AlwaysHas(SqlValue value) => keys.Count > 0 && !value.IsNullable;

    private SqlValue Sum(SqlValue number, bool distinct)
    {
        var total = Total(number, distinct);
        return Like(number, AlwaysHas(number) ? total : UnlessEmpty(number, total));
    }

    private SqlValue Average(SqlValue number, bool distinct)
    {
        Expression mean = AlwaysHas(number)
            ? Of(AggregateFunction.Avg, number.Expression, distinct)
            : Apply(Function.Divide, Total(number, distinct), Of(AggregateFunction.Count, number.Expression, distinct));
        return new(mean, SqlType.Number);
    }

    private Variable Total(SqlValue number, bool distinct) =>
        Of(AggregateFunction.Sum, number.IsNullable ? Coalesce(number.Expression, Integer(0)) : number.Expression, distinct);

    private SqlValue Minimum(SqlValue value) => Like(value, value.IsNullable
        ? UnlessEmpty(value, Of(AggregateFunction.Min, Coalesce(value.Expression, Greatest)))
        : Of(AggregateFunction.Min, value.Expression));

    /// <summary>If there can be NULLs, each text brings its own separator, and the first is cut off.</summary>
    private SqlValue Concatenation(SqlValue text, string separator, bool distinct)
    {
        if (!text.IsNullable)
        {
            var joined = ResultOf(new(NoResult, AggregateFunction.GroupConcat, [text.Expression], distinct, separator));
            return new(AlwaysHas(text) ? joined : UnlessEmpty(text, joined), SqlType.Text);
        }

        var piece = Coalesce(Apply(Function.Concat, Text(separator), text.Expression), Text(""));
        var all = ResultOf(new(NoResult, AggregateFunction.GroupConcat, [piece], distinct, Separator: ""));
        return new(UnlessEmpty(text, Apply(Function.SubStr, all, Integer(separator.EnumerateRunes().Count() + 1))), SqlType.Text);
    }

    private string SeparatorOf(CallSyntax call) => call.Arguments switch
    {
        [_] => ",",
        [_, ConstantSyntax { Term: Literal separator }] => separator.LexicalForm,
        _ => throw context.ErrorAt(call.Arguments[1].Offset, "the separator of GROUP_CONCAT must be a string"),
    };

    private Call UnlessEmpty(SqlValue value, Expression result) =>
        If(Apply(Function.Greater, Of(AggregateFunction.Count, value.Expression), Integer(0)), result, Null);

    private Variable Of(AggregateFunction function, Expression argument, bool distinct = false) =>
        ResultOf(new(NoResult, function, [argument], distinct));

    private Variable ResultOf(Aggregate aggregate)
    {
        if (!aggregates.TryGetValue(aggregate, out var result))
        {
            aggregates[aggregate] = result = context.CreateVariable("_a");
        }

        return result;
    }
}
