using System.Runtime.CompilerServices;
using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Expressions;

internal sealed class EvaluatorCompiler(QueryRun run)
{
    /// <summary>Compiles an expression without EXISTS. The solution's column is that of a <see cref="Planning.BindStep"/>.</summary>
    public static Evaluator Compile(Expression expression, QueryRun run, Variable? solution = null)
    {
        var evaluator = new EvaluatorCompiler(run).Compile(expression, isMemoized: false);
        return expression.Facts.IsStable ? evaluator : new SolutionEvaluator(evaluator, solution, run);
    }

    private Evaluator Compile(Expression expression, bool isMemoized)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return expression switch
        {
            Variable variable => new VariableEvaluator(variable, run.Values),
            Constant constant => new ConstantEvaluator(constant.Term, run),
            Call call when CompileWithoutDecoding(call, isMemoized) is { } evaluator => evaluator,
            { Facts: { IsStable: true, Variables: [var only] } } when !isMemoized =>
                new MemoizingEvaluator(only, CompileCall(expression, isMemoized: true)),
            _ => CompileCall(expression, isMemoized),
        };
    }

    private CallEvaluator CompileCall(Expression expression, bool isMemoized)
    {
        var function = FunctionLibrary.Resolve(expression, run.Functions);
        return new(function, expression.GetArguments().Map(argument => Compile(argument, isMemoized)), run.Values);
    }

    /// <summary>The calls that can skip operands, or work on ids.</summary>
    private Evaluator? CompileWithoutDecoding(Call call, bool isMemoized)
    {
        return call switch
        {
            { Function: Function.And or Function.Or } =>
                new Connective(call.Arguments.Map(Operand), deciding: call.Function == Function.Or, run.Values),
            { Function: Function.Not } => new Negation(Operand(call.Arguments[0])),
            { Function: Function.If, Arguments: [var test, var first, var second] } =>
                new IfEvaluator(Operand(test), Operand(first), Operand(second)),
            { Function: Function.Bound or Function.IsIri or Function.IsBlank or Function.IsLiteral, Arguments: [Variable variable] } =>
                new TagTest(call.Function, variable, run.Values),
            { Function: (>= Function.Equal and <= Function.GreaterOrEqual) or Function.SameTerm, Arguments: [Atom left, Atom right] } =>
                new IdComparison(call.Function, Operand(left), Operand(right), CompileCall(call, isMemoized)),
            { Function: Function.In, Arguments: [Variable variable, _, ..] } when call.Arguments.Skip(1).All(IsIri) =>
                new IriSetTest(variable, [.. call.Arguments.OfType<Constant>().Select(each => run.Terms.IdOf(each.Term))], run.Values),
            _ => null,
        };

        Evaluator Operand(Expression operand) => Compile(operand, isMemoized);
    }

    private static bool IsIri(Expression expression) => expression is Constant { Term: Iri };
}
