using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sparql.Lowering;

/// <summary>Translates the query forms. Lowering follows section 18.2 plainly, and leaves optimizing to rules.</summary>
internal static class QueryLowering
{
    public static QueryModel Lower(QuerySyntax query, LoweringContext context)
    {
        var prologue = context.Prologue;
        Array.ForEach(query.Prologue, prologue.Declare);
        var dataset = LowerDataset(query.Dataset, prologue);
        var scope = new Scope(context);
        var (result, body) = query.Form is SelectClauseSyntax select
            ? LowerSelect(select, query.Solutions, scope)
            : LowerOtherForm(query.Form, query.Solutions, scope);
        return new QueryModel(result, body, context.Variables.Count)
        {
            Dataset = dataset,
            BaseIri = prologue.BaseIri,
            Prefixes = prologue.Prefixes,
        };
    }

    public static Dataset? LowerDataset(DatasetClauseSyntax[] clauses, Prologue prologue)
    {
        return clauses.Length == 0 ? null : new Dataset(GraphsOf(isNamed: false), GraphsOf(isNamed: true));

        Seq<Iri> GraphsOf(bool isNamed) => clauses
            .Where(clause => clause.IsNamed == isNamed)
            .Select(clause => prologue.IriOf(clause.Graph))
            .Distinct()
            .ToSeq();
    }

    public static Operator LowerSubSelect(SubSelectSyntax query, Scope outer)
    {
        // A parameter is a constant outside too, so the subquery's column for it is nobody else's.
        var (selected, parameters) = (InScopeNames.Of(query), outer.Context.Externals.Parameters);
        var scope = outer.Nest(name => selected.Contains(name) && !parameters.ContainsKey(name));
        return LowerSelect(query.Select, query.Solutions, scope).Body;
    }

    private static (ResultOperator Result, Operator Body) LowerSelect(
        SelectClauseSyntax select, SolutionsSyntax solutions, Scope scope)
    {
        var level = new SolutionsLowering(solutions, select.Items ?? [], scope);
        if (select.Items is null && level.IsGrouped)
        {
            throw scope.Context.ErrorAt(select.Offset, "SELECT * cannot be used with GROUP BY or aggregates");
        }

        var header = select.Items?.Select(item => scope.VariableOf(item.Variable.Name)).Distinct().ToSeq()
            ?? level.VariablesInScope;
        Operator body = new Project(level.Sorted, VariableSet.Create(header.Span));
        return (new SelectResult(header), Sliced(select.Distinct ? new Distinct(body) : body, solutions));
    }

    private static (ResultOperator Result, Operator Body) LowerOtherForm(FormSyntax form, SolutionsSyntax solutions, Scope scope)
    {
        var level = new SolutionsLowering(solutions, [], scope);
        ResultOperator result = form switch
        {
            ConstructSyntax construct => new ConstructResult(TemplateBlock.Lower(construct.Template, scope)),
            DescribeSyntax { Resources: { } resources } => new DescribeResult(new(Array.ConvertAll(resources, scope.AtomOf))),
            DescribeSyntax => new DescribeResult([.. level.VariablesInScope]),
            _ => new AskResult(),
        };
        return (result, Sliced(level.Sorted, solutions));
    }

    private static Operator Sliced(Operator input, SolutionsSyntax solutions) =>
        solutions.Modifiers.Slice is { } slice ? new Slice(input, slice.Offset, slice.Limit) : input;
}
