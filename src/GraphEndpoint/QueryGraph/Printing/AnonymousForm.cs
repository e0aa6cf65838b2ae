using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.QueryGraph.Printing;

/// <summary>
/// SPARQL can select no column only with a star over a pattern that has no variable in scope. The variables of such a query
/// stand for blank nodes and the inner nodes of paths, and this turns them into blank nodes again.
/// </summary>
/// <remarks>A label belongs to one basic graph pattern, so a join is multiplied out over the unions that it shares one with.</remarks>
internal sealed class AnonymousForm
{
    private const int MostBlocks = 1000;

    private int blocks;
    private bool hasFailed;

    /// <summary>The body without variables in scope, or as it is if that cannot be done.</summary>
    public static Operator Of(Operator body)
    {
        var form = new AnonymousForm();
        var converted = form.Convert(body);
        return form.hasFailed ? body : converted;
    }

    private static bool IsPlain(Operator node) => node is PathPattern or GraphPattern { Constraints.IsEmpty: true };

    private static bool IsConnected(Seq<Operator> inputs, int index) =>
        inputs[index].Possible.Overlaps(VariableSet.UnionOf(inputs.RemoveAt(index), input => input.Possible));

    /// <summary>Whether the operator works only if the variables that reach it have names.</summary>
    private static bool NeedsNames(Operator node)
    {
        var read = VariableSet.UnionOf(node.GetExpressions(), expression => expression.Variables);
        return node switch
        {
            LeftJoin join => read.Overlaps(join.Possible) || join.Left.Possible.Overlaps(join.Right.Possible),
            BinaryOperator test => test.Left.Possible.Overlaps(read | test.Right.Facts.Mentioned),
            GraphPattern pattern => read.Overlaps(pattern.Possible) || pattern.Triples.Any(triple => triple.Predicate is Variable),
            Group or Extend or GraphSelection { Name: Variable } => true,
            Distinct or Values => !node.Possible.IsEmpty,
            _ => read.Overlaps(Usage.SeenByExpressions(node)),
        };
    }

    private Operator Convert(Operator node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        hasFailed |= blocks > MostBlocks || NeedsNames(node);
        return node switch
        {
            _ when hasFailed => node,
            GraphPattern or PathPattern => Relabel(node, ++blocks),
            Join join => ConvertJoin(join.Inputs),

            // The right side of MINUS and of a semi-join brings nothing into scope, so it keeps its variables.
            BinaryOperator test and not LeftJoin => test with { Left = Convert(test.Left) },
            Service service => service with { Pattern = Convert(service.Pattern) },
            _ => node.WithInputs(node.GetInputs().Map(Convert)),
        };
    }

    private Operator ConvertJoin(Seq<Operator> inputs)
    {
        for (var index = 0; index < inputs.Count; index++)
        {
            if (!IsPlain(inputs[index]) && IsConnected(inputs, index))
            {
                return Convert(Lift(inputs, index));
            }
        }

        var block = ++blocks;
        var adjacent = inputs.Keep(input => IsPlain(input) && !input.Possible.IsEmpty);
        var others = inputs.Keep(input => !IsPlain(input) || input.Possible.IsEmpty);
        return new Join([.. adjacent.Map(input => Relabel(input, block)), .. others.Map(Convert)]);
    }

    /// <summary>Moves the top operator of one input above the join.</summary>
    private Operator Lift(Seq<Operator> inputs, int index)
    {
        switch (inputs[index])
        {
            case Join join:
                return new Join(inputs.Splice(index, join.Inputs.Span));
            case Union union:
                return new Union(union.Inputs.Map(With));
            case GraphPattern pattern:
                return new Filter(With(new GraphPattern(pattern.Triples)), pattern.Constraints);
            case Shared shared:
                return With(shared.Input);
            case Filter filter:
                return filter with { Input = With(filter.Input) };
            case SemiJoin or LeftJoin:
                var binary = (BinaryOperator)inputs[index];
                return binary with { Left = With(binary.Left) };
            default:
                hasFailed = true;
                return inputs[index];
        }

        Operator With(Operator input) => new Join(inputs.SetItem(index, input));
    }

    private static Operator Relabel(Operator node, int block)
    {
        return node is PathPattern path
            ? path with { Subject = Label(path.Subject), Object = Label(path.Object) }
            : (GraphPattern)node with { Triples = ((GraphPattern)node).Triples.Map(triple => triple.Map(Label)) };

        Atom Label(Atom atom) => atom is Variable variable ? new Constant(new BlankNode($"b{block}_{variable.Index}")) : atom;
    }
}
