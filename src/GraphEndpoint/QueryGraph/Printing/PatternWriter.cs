using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.QueryGraph.Printing;

/// <summary>Writes operators in <see cref="StandardForm"/> as group graph patterns.</summary>
/// <param name="notation">Names the atoms.</param>
/// <param name="variables">Makes the variables that only the syntax needs.</param>
/// <param name="substituted">The variables to which an enclosing EXISTS may have given a value.</param>
/// <param name="cancellation">Each level indents all that is below it, which takes long in a huge query.</param>
internal sealed class PatternWriter(Notation notation, VariableFactory variables, VariableSet substituted, CancellationToken cancellation)
{
    public Notation Notation => notation;

    public VariableSet Substituted => substituted;

    /// <summary>A variable for where the grammar demands one.</summary>
    public Variable CreateUnused() => variables.Create("_unused");

    /// <summary>A printer for the operator's own expressions.</summary>
    public ExpressionPrinter ExpressionsOf(Operator node) => new(notation, pattern =>
        new PatternWriter(notation, variables, substituted | Usage.SeenByExpressions(node), cancellation).Write(pattern).ToString());

    public GroupText Write(Operator node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var group = node switch
        {
            NoRows => Nothing(),
            GraphPattern pattern when pattern.Triples.Any(triple => triple.Predicate is Constant { Term: not Iri }) => Nothing(),
            GraphPattern pattern => new GroupText()
                .Add(pattern.Triples.Select(triple => $"{notation.Of(triple)} ."), pattern.Possible)
                .Filter(FiltersOf(pattern)),
            PathPattern path => Member($"{notation.Of(path)} .", path.Possible),
            Values values => Member(
                $"VALUES ({notation.Of(values.Variables)}) {GroupText.Braced(values.Rows.Select(notation.OfRow))}", values.Possible),
            Join join => WriteJoin(join),
            Union union => WriteUnion(union),
            LeftJoin join => WriteLeftJoin(join),
            Minus minus => Write(minus.Left).Then($"MINUS {Write(minus.Right)}", []),
            Filter filter => Write(filter.Input).Filter(FiltersOf(filter)),
            Extend extend => WriteExtend(extend),
            GraphSelection graph => Named("GRAPH", graph.Name, graph.Input),
            Service service => Named(service.Silent ? "SERVICE SILENT" : "SERVICE", service.Endpoint, service.Pattern),
            _ => new SelectWriter(this).Subquery(node),
        };
        cancellation.ThrowIfCancellationRequested();
        return group;
    }

    private static GroupText Nothing() => new GroupText().Filter(["FILTER(false)"]);

    private static GroupText Member(string text, VariableSet inScope) => new GroupText().Add([text], inScope);

    private IEnumerable<string> FiltersOf(Operator node)
    {
        var printer = ExpressionsOf(node);
        return node.GetExpressions().Select(condition => condition is Exists or Call { Function: Function.Not, Arguments: [Exists] }
            ? $"FILTER {printer.Print(condition)}"
            : $"FILTER({printer.Print(condition)})");
    }

    private GroupText Named(string keyword, Atom name, Operator pattern)
    {
        var inner = Write(pattern);
        return Member($"{keyword} {notation.Of(name)} {inner}", inner.InScope | name.Variables);
    }

    private GroupText WriteJoin(Join join)
    {
        var group = new GroupText();
        foreach (var input in join.Inputs)
        {
            group.Join(Write(input));
        }

        return group;
    }

    private GroupText WriteUnion(Union union)
    {
        var branches = union.Inputs.Map(Write);
        return Member(string.Join(" UNION ", branches), VariableSet.UnionOf(branches, branch => branch.InScope));
    }

    /// <summary>The right side's own filters go into braces, or they would become conditions and see the left side.</summary>
    private GroupText WriteLeftJoin(LeftJoin join)
    {
        var left = Write(join.Left);
        var right = Write(join.Right);
        var areDecidedOnTheRight = join.Right is Filter or GraphPattern
            && join.Right.GetExpressions().All(each => each.Facts.IsStable && each.Variables.IsSubsetOf(join.Right.Certain))
            && join.Right is not Filter { Input: Filter or GraphPattern { Constraints.IsEmpty: false } };
        right = (areDecidedOnTheRight ? right : right.Sealed()).Filter(FiltersOf(join));
        return left.Then($"OPTIONAL {right}", right.InScope);
    }

    private GroupText WriteExtend(Extend extend)
    {
        var input = Write(extend.Input);
        var value = ExpressionsOf(extend).Print(extend.Expression);
        var name = notation.Of(extend.Variable);
        if (!input.InScope.Contains(extend.Variable))
        {
            return input.Then($"BIND({value} AS {name})", [extend.Variable]);
        }

        // A subquery had to project the variable to see its substituted value. Binding it again is a test.
        var computed = variables.Create(extend.Variable.Name);
        return input.Then($"BIND({value} AS {notation.Of(computed)})", [computed])
            .Filter([$"FILTER(COALESCE(SAMETERM({notation.Of(computed)}, {name}), true))"]);
    }
}
