using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Restructure;

/// <summary>Turns a product that is filtered for equal strings, as by <c>STR(?a) = STR(?b)</c>, into a join on those strings.</summary>
internal sealed class JoinOnStrings : Rule<GraphPattern>
{
    /// <summary>Only a simple string is equal to nothing but itself: <c>?x + 0 = ?y + 0</c> holds of 1 and 1.0.</summary>
    private static readonly Guard OneSideIsAString = new("one-side-is-a-string");

    /// <summary>RAND() would be drawn for each row of one side instead of each pair.</summary>
    private static readonly Guard Stable = new("stable");

    protected override Operator? Apply(GraphPattern node, Site site)
    {
        for (var index = 0; index < node.Constraints.Count && node.Triples.Count is > 1 and <= Caps.MostNested; index++)
        {
            if (node.Constraints[index] is Call { Function: Function.Equal, Arguments: [var left, var right], Facts.HasExists: false } test
                && (left is not Atom || right is not Atom)
                && !left.Variables.IsEmpty && !right.Variables.IsEmpty && test.Variables.IsSubsetOf(node.Certain)
                && ConnectedTo(left.Variables, node.Triples) is var ofLeft && !ofLeft.Overlaps(right.Variables)
                && site.Holds(OneSideIsAString, IsSimpleString(left) || IsSimpleString(right))
                && site.Holds(Stable, node.Facts.IsStable))
            {
                var key = site.CreateVariable("key");
                var others = node.Constraints.RemoveAt(index);
                var (first, second) = (Part(node, others, ofLeft, isInside: true), Part(node, others, ofLeft, isInside: false));
                var join = new Project(new Join([Keyed(first, key, left), Keyed(second, key, right)]), node.Certain);
                return Filter.Of(join, others.Keep(each => !first.Constraints.Contains(each) && !second.Constraints.Contains(each)));
            }
        }

        return null;
    }

    /// <summary>An error would leave the key unbound, and so compatible with every other.</summary>
    private static Filter Keyed(GraphPattern side, Variable key, Expression value) =>
        new(new Extend(side, key, value), [new Call(Function.Bound, [key])]);

    /// <summary>The triples with, or without, some variables, and the constraints that they decide.</summary>
    private static GraphPattern Part(GraphPattern whole, Seq<Expression> constraints, VariableSet variables, bool isInside)
    {
        var part = new GraphPattern(whole.Triples.Keep(triple => triple.Variables.Overlaps(variables) == isInside));
        return part with { Constraints = constraints.Keep(each => each.Variables.IsSubsetOf(part.Certain)) };
    }

    private static VariableSet ConnectedTo(VariableSet start, Seq<TriplePattern> triples)
    {
        var reached = start;
        while (triples.FindIndex(each => each.Variables.Overlaps(reached) && !each.Variables.IsSubsetOf(reached)) is >= 0 and var next)
        {
            reached |= triples[next].Variables;
        }

        return reached;
    }

    /// <summary>Whether its value is a string without a language, unless it is an error.</summary>
    private static bool IsSimpleString(Expression expression) => expression is Call call && call.Function switch
    {
        Function.Str or Function.Lang or Function.EncodeForUri or (>= Function.Md5 and <= Function.Sha512) => true,
        Function.UCase or Function.LCase or Function.SubStr or Function.StrBefore or Function.StrAfter or Function.Replace =>
            IsSimpleString(call.Arguments[0]),
        Function.Concat => call.Arguments.Any(IsSimpleString),
        _ => false,
    };
}
