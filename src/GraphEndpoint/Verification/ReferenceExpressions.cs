using System.Runtime.CompilerServices;
using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Verification;

/// <summary>Evaluates expressions by walking them, every argument first.</summary>
/// <param name="context">That of the running query.</param>
/// <param name="hasSolution">Evaluates the pattern of an EXISTS in a graph, with a solution substituted into it.</param>
internal sealed class ReferenceExpressions(FunctionContext context, Func<Operator, ReferenceGraph, Solution, bool> hasSolution)
{
    private readonly Dictionary<Expression, ScalarFunction> callSites = new(ReferenceEqualityComparer.Instance);

    public bool AreTrue(Seq<Expression> conditions, Solution solution, ReferenceGraph graph) =>
        Evaluate(conditions, solution, graph).All(value => value.EffectiveBooleanValue == true);

    public Value[] Evaluate(Seq<Expression> expressions, Solution solution, ReferenceGraph graph)
    {
        context.StartSolution();
        return EvaluateEach(expressions, solution, graph);
    }

    /// <summary>Applies the bindings in turn. Null if one contradicts a substituted variable.</summary>
    public Solution? Extend(IEnumerable<Extend> bindings, Solution solution, ReferenceGraph graph)
    {
        context.StartSolution();
        var extended = (Solution?)solution;
        foreach (var binding in bindings)
        {
            extended = extended?.Bind(binding.Variable, EvaluateOne(binding.Expression, extended, graph).ToTerm());
        }

        return extended;
    }

    private Value[] EvaluateEach(Seq<Expression> expressions, Solution solution, ReferenceGraph graph) =>
        [.. expressions.Select(expression => EvaluateOne(expression, solution, graph))];

    private Value EvaluateOne(Expression expression, Solution solution, ReferenceGraph graph)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return expression switch
        {
            Atom atom => Value.Of(solution[atom]),
            Exists exists => Value.Of(context.KeepingSolution(() => hasSolution(exists.Pattern, graph, solution))),
            _ => Apply(expression.GetArguments()),
        };

        Value Apply(Seq<Expression> arguments)
        {
            if (!callSites.TryGetValue(expression, out var function))
            {
                callSites[expression] = function = FunctionLibrary.Resolve(expression, context);
            }

            return function(EvaluateEach(arguments, solution, graph));
        }
    }
}
