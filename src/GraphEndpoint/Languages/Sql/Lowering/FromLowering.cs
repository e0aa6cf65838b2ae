using GraphEndpoint.Languages.Sql.Grammar;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using static GraphEndpoint.Languages.Sql.Lowering.Calls;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>Translates FROM and WHERE. Equalities become shared variables and constants, as in the SPARQL that one would write.</summary>
/// <remarks>The inner joins go first, wherever they stand: the ON of a LEFT JOIN cannot see the tables after it.</remarks>
internal sealed class FromLowering(SelectSyntax select, ExpressionLowering expressions)
{
    private const int MostTables = 1000;

    /// <summary>Stands for NULL in a join, since an unbound variable would match everything.</summary>
    private static readonly Constant Nothing = new(new Iri(Ge.Namespace + "null"));

    private readonly Scope scope = expressions.Scope;
    private readonly SqlContext context = expressions.Scope.Context;

    public static Table[] TablesOf(SelectSyntax select, SqlContext context)
    {
        var tables = new List<Table>();
        foreach (var table in select.From.Select(source => new Table(source, context)))
        {
            if (tables.Exists(other => other.Alias.Is(table.Alias.Text)))
            {
                throw context.ErrorAt(table.Alias.Offset, $"the alias '{table.Alias.Text}' is used twice; give each its own with AS");
            }

            if (tables.Count == MostTables)
            {
                throw context.ErrorAt(table.Alias.Offset, $"FROM has more than {MostTables} relations");
            }

            tables.Add(table);
        }

        return [.. tables];
    }

    public Operator Lower()
    {
        var conditions = RequiredConditions();
        var required = new Unifier([.. scope.Tables.Where(table => !table.IsOptional)]);
        conditions.RemoveAll(condition => !Array.Exists(scope.Tables, table => table.IsOptional && IsEqualityOn(table, condition))
            && Unify(condition, required, expressions, keyOf: _ => null));

        var joined = KeyedJoins.Lower(required.MatchAll(context), conditions, expressions);
        for (var index = 0; index < scope.Tables.Length; index++)
        {
            if (scope.Tables[index] is { IsOptional: true } table)
            {
                var visible = expressions with { Scope = scope with { Tables = scope.Tables[..(index + 1)] } };
                joined = context.CheckExtent(JoinOptional(joined, table, visible), table.Alias.Offset);
            }
        }

        var lookUps = conditions.ToLookup(condition => condition is SubquerySyntax { Sought: not null });
        joined = Filter.Of(joined, lookUps[false].Select(expressions.LowerCondition).ToSeq());
        foreach (var test in lookUps[true].Cast<SubquerySyntax>())
        {
            joined = context.CheckExtent(new SubqueryLowering(test, expressions).Restrict(joined), test.Offset);
        }

        return joined;
    }

    private static IEnumerable<ExpressionSyntax> ConjunctsOf(ExpressionSyntax? condition) => condition switch
    {
        null => [],
        OperationSyntax { Operator: SqlOperator.And } and => and.Operands.SelectMany(ConjunctsOf),
        _ => [condition],
    };

    private static ExpressionSyntax[] SidesOf(ExpressionSyntax condition, Scope scope) =>
        condition is OperationSyntax { Operator: SqlOperator.Equal, Operands: var sides }
        && Array.TrueForAll(sides, side => side is ConstantSyntax || (side is ColumnSyntax column && scope.Knows(column)))
            ? sides
            : [];

    private bool IsEqualityOn(Table table, ExpressionSyntax condition) =>
        SidesOf(condition, scope).OfType<ColumnSyntax>().Any(column => scope.Find(column)?.Table == table);

    /// <summary>WHERE and the inner joins' ON. An equality among them rejects a LEFT JOIN's NULLs, which makes it inner.</summary>
    private List<ExpressionSyntax> RequiredConditions()
    {
        var conditions = select.From.Where(source => !source.IsLeft).Select(source => source.On).Append(select.Where)
            .SelectMany(ConjunctsOf).ToList();
        foreach (var table in scope.Tables.Reverse().Where(table => table.IsOptional))
        {
            if (conditions.Exists(condition => IsEqualityOn(table, condition)))
            {
                table.IsOptional = false;
                conditions.InsertRange(0, ConjunctsOf(table.Source.On));
            }
        }

        return conditions;
    }

    /// <summary>Whether a condition is an equality that the patterns now take care of.</summary>
    private bool Unify(ExpressionSyntax condition, Unifier unifier, ExpressionLowering visible, Func<Expression, Atom?> keyOf)
    {
        if (Array.ConvertAll(SidesOf(condition, visible.Scope), visible.Lower) is not [var left, var right]
            || context.Comparing.IdentityOf(left, right) is not var (first, second))
        {
            return false;
        }

        return AtomOf(first, second) is { } one && AtomOf(second, first) is { } other && unifier.Unify(one, other);

        Atom? AtomOf(Expression side, Expression opposite)
        {
            var isNullable = (left.IsNullable && side == left.Expression) || (right.IsNullable && side == right.Expression);
            return side is Atom atom && !isNullable ? atom : unifier.IsFree(opposite) ? keyOf(side) : null;
        }
    }

    private LeftJoin JoinOptional(Operator left, Table table, ExpressionLowering visible)
    {
        var unifier = new Unifier([table]);
        var others = ConjunctsOf(table.Source.On).Where(condition => !Unify(condition, unifier, visible, KeyOf)).ToList();
        var right = TableMatch.JoinAll(unifier.MatchAll(context));
        var conditions = others.Select(visible.LowerCondition).ToSeq();

        // What the table shares with the left side is bound even without a partner, so another variable must tell.
        var marker = table.Variables.FirstOrDefault(variable => unifier.Find(variable) == variable);
        if (marker is null)
        {
            marker = context.CreateVariable($"_{table.Alias.Text}");
            right = new Extend(right, marker, Constant.True);
        }

        foreach (var (index, value) in table.Values.Index())
        {
            var nullable = value with { IsNullable = true };
            table.Values[index] = unifier.IsFree(value.Expression)
                ? nullable
                : nullable with { Presence = marker, Expression = If(Apply(Function.Bound, marker), value.Expression, Null) };
        }

        return new(left, right, conditions);

        Variable KeyOf(Expression nullable)
        {
            var key = context.CreateVariable("_key");
            left = new Extend(left, key, Coalesce(nullable, Nothing));
            return key;
        }
    }
}
