using GraphEndpoint.Languages.Sql.Grammar;
using GraphEndpoint.QueryGraph;
using static GraphEndpoint.Languages.Sql.Lowering.Calls;

namespace GraphEndpoint.Languages.Sql.Lowering;

/// <summary>Translates expressions.</summary>
/// <param name="Scope">What the names of attributes mean.</param>
/// <param name="Items">The SELECT list, whose names stand for their expressions where no attribute has that name.</param>
/// <param name="Grouping">Collects the aggregates. Without it they are errors.</param>
internal sealed record ExpressionLowering(Scope Scope, ItemSyntax[] Items, Grouping? Grouping = null)
{
    private SqlContext Context => Scope.Context;

    public SqlValue Lower(ExpressionSyntax expression) => Context.Descend(expression.Offset, () => expression switch
    {
        ConstantSyntax constant => SqlValue.Of(constant.Term),
        ParameterSyntax parameter => SqlValue.Of(Context.ValueOf(parameter)),
        ColumnSyntax column => LowerColumn(column),
        OperationSyntax operation => LowerOperation(operation, Array.ConvertAll(operation.Operands, Lower)),
        CastSyntax cast => ScalarFunctions.CastTo(cast.Type, Lower(cast.Operand), Context),
        CallSyntax call when Grouping.IsAggregate(call) => LowerAggregate(call),
        CallSyntax call => ScalarFunctions.Lower(call, Lower, Context),
        SubquerySyntax subquery => new SubqueryLowering(subquery, this).ToValue(),
        _ => throw Context.ErrorAt(expression.Offset, "* is allowed only by itself in the SELECT list, and in COUNT(*)"),
    });

    public Expression LowerCondition(ExpressionSyntax condition) => Lower(condition).ToCondition();

    public SqlValue Use(Column column, int offset)
    {
        Grouping?.NoteUse(column, offset);
        return column.Value;
    }

    private static SqlValue LowerCase(SqlValue[] operands)
    {
        var results = operands.Where((_, index) => index % 2 == 1).Append(operands[^1]).ToList();
        return Conversions.Combine(results, choices =>
        {
            // A test that is NULL passes on to the next branch.
            var rest = choices[^1];
            for (var index = choices.Count - 2; index >= 0; index--)
            {
                rest = If(Coalesce(operands[2 * index].ToCondition(), Constant.False), choices[index], rest);
            }

            return rest;
        });
    }

    private SqlValue LowerAggregate(CallSyntax call) => Grouping?.Aggregate(call, this with { Grouping = null }) ?? throw Context.ErrorAt(
        call.Offset, $"{call.Function.Text} is allowed only in SELECT, HAVING and ORDER BY, and not inside another aggregate");

    private SqlValue LowerColumn(ColumnSyntax column)
    {
        if (Scope.Find(column) is { } found)
        {
            return Use(found, column.Offset);
        }

        if (column.Alias is null && Array.Find(Items, item => item.Name?.Is(column.Attribute.Text) == true) is { } named)
        {
            return (this with { Items = [] }).Lower(named.Expression);
        }

        return Scope.Knows(column) ? Scope.Outer!.Lower(column) : throw Scope.Unknown(column);
    }

    private SqlValue LowerOperation(OperationSyntax operation, SqlValue[] operands) => operation.Operator switch
    {
        SqlOperator.Add => ScalarFunctions.Calculate(Function.Add, operands[0], operands[1]),
        SqlOperator.Subtract => ScalarFunctions.Calculate(Function.Subtract, operands[0], operands[1]),
        SqlOperator.Multiply => ScalarFunctions.Calculate(Function.Multiply, operands[0], operands[1]),
        SqlOperator.Divide => ScalarFunctions.Divide(operands[0], operands[1]),
        SqlOperator.Remainder => ScalarFunctions.Remainder(operands[0], operands[1]),
        SqlOperator.Negate => ScalarFunctions.Negate(operands[0]),
        SqlOperator.Concatenate =>
            new(Apply(Function.Concat, operands[0].ToText().Expression, operands[1].ToText().Expression), SqlType.Text),
        SqlOperator.Case => LowerCase(operands),
        _ => new(LowerTest(operation, operands), SqlType.Truth),
    };

    private Expression LowerTest(OperationSyntax operation, SqlValue[] operands) => operation.Operator switch
    {
        SqlOperator.Or => new Call(Function.Or, operands.Select(Conversions.ToCondition).ToSeq()),
        SqlOperator.And => new Call(Function.And, operands.Select(Conversions.ToCondition).ToSeq()),
        SqlOperator.Not => Not(operands[0].ToCondition()),
        SqlOperator.Equal => Context.Comparing.Equal(operands[0], operands[1]),
        SqlOperator.NotEqual => Context.Comparing.NotEqual(operands[0], operands[1]),
        SqlOperator.Less => Comparing.Compare(Function.Less, operands[0], operands[1]),
        SqlOperator.LessOrEqual => Comparing.Compare(Function.LessOrEqual, operands[0], operands[1]),
        SqlOperator.Greater => Comparing.Compare(Function.Greater, operands[0], operands[1]),
        SqlOperator.GreaterOrEqual => Comparing.Compare(Function.GreaterOrEqual, operands[0], operands[1]),
        SqlOperator.Between => Apply(
            Function.And,
            Comparing.Compare(Function.GreaterOrEqual, operands[0], operands[1]),
            Comparing.Compare(Function.LessOrEqual, operands[0], operands[2])),
        SqlOperator.IsNull => Not(operands[0].IsNotNull),
        SqlOperator.In => Context.Comparing.In(operands[0], operands.Skip(1)),
        _ => LikeLowering.Lower(operation, operands, Context),
    };
}
