using VDS.RDF.Query.Patterns;

namespace GraphEndpoint.DotNetRdf.Text;

/// <summary>The SPARQL of dotNetRDF's graph patterns.</summary>
/// <param name="scope">Starts the labels of blank nodes, which dotNetRDF numbers anew in each subquery.</param>
internal sealed class PatternText(string scope)
{
    private int subqueries;

    public ExpressionText Expressions => new(this);

    /// <summary>A pattern in braces.</summary>
    public string Group(GraphPattern? pattern) =>
        pattern is null ? "{ }" : Braced(HasKeyword(pattern) ? [Member(pattern)] : Members(pattern));

    /// <summary>The quads of an update or the triples of CONSTRUCT, where groups cannot be nested.</summary>
    public string Template(GraphPattern pattern) => Braced(Quads(pattern));

    public static string Values(BindingsPattern data)
    {
        var variables = data.Variables.ToList();
        var rows = data.Tuples.Select(tuple => $"({string.Join(' ', variables.Select(name => ValueOf(tuple, name)))})");
        return $"VALUES ({string.Join(' ', variables.Select(TermText.Variable))}) {Braced(rows)}";

        static string ValueOf(BindingTuple tuple, string name) => tuple.IsBound(name) ? TermText.Of(tuple[name]) : "UNDEF";
    }

    private static string Braced(IEnumerable<string> members) => $"{{\n{string.Join('\n', members)}\n}}";

    private IEnumerable<string> Quads(GraphPattern pattern)
    {
        var inside = pattern.TriplePatterns.Select(Of).Concat(pattern.ChildGraphPatterns.SelectMany(Quads));
        return pattern.IsGraph ? [$"GRAPH {TermText.Of(pattern.GraphSpecifier)} {Braced(inside)}"] : inside;
    }

    private static bool HasKeyword(GraphPattern pattern) =>
        pattern.IsOptional || pattern.IsMinus || pattern.IsExists || pattern.IsNotExists || pattern.IsGraph || pattern.IsService;

    private string Member(GraphPattern pattern)
    {
        var text = Braced(Members(pattern));
        if (pattern.IsGraph || pattern.IsService)
        {
            var keyword = pattern.IsGraph ? "GRAPH" : pattern.IsSilent ? "SERVICE SILENT" : "SERVICE";
            text = $"{keyword} {TermText.Of(pattern.GraphSpecifier)} {text}";
        }

        var outer = pattern switch
        {
            { IsExists: true } => "FILTER EXISTS",
            { IsNotExists: true } => "FILTER NOT EXISTS",
            { IsOptional: true } => "OPTIONAL",
            { IsMinus: true } => "MINUS",
            _ => null,
        };
        return outer is null ? text : $"{outer} {(pattern.IsGraph || pattern.IsService ? Braced([text]) : text)}";
    }

    private List<string> Members(GraphPattern pattern)
    {
        // The parser has moved each BIND and FILTER to where it is first computable, or else set it aside.
        List<IAssignmentPattern> pending = [];
        List<string> members = [];
        foreach (var each in pattern.TriplePatterns.Where(each => each is not IFilterPattern))
        {
            if (each is IAssignmentPattern assignment)
            {
                pending.Add(assignment);
                continue;
            }

            AssignBefore(each.Variables);
            members.Add(Of(each));
        }

        AssignAll();
        pending.AddRange(pattern.UnplacedAssignments);
        if (pattern.HasInlineData)
        {
            AssignBefore(pattern.InlineData.Variables);
            members.Add(Values(pattern.InlineData));
        }

        if (pattern.IsUnion)
        {
            members.Add(string.Join(" UNION ", pattern.ChildGraphPatterns.Select(Group)));
        }
        else
        {
            foreach (var child in pattern.ChildGraphPatterns)
            {
                AssignBefore(child.Variables);
                members.AddRange(IsOnlyTriples(child) ? child.TriplePatterns.Select(Of) : [Member(child)]);
            }
        }

        AssignAll();
        var filters = pattern.TriplePatterns.OfType<IFilterPattern>().Select(each => each.Filter).Append(pattern.Filter);
        members.AddRange(filters.Where(filter => filter is not null).Select(filter => $"FILTER ({Expressions.Of(filter.Expression)})"));
        return members;

        // A variable cannot be assigned after it has been used.
        void AssignBefore(IEnumerable<string> used) => Assign(pending.FindLastIndex(each => used.Contains(each.VariableName)) + 1);

        void AssignAll() => Assign(pending.Count);

        void Assign(int count)
        {
            members.AddRange(pending[..count].Select(Of));
            pending.RemoveRange(0, count);
        }
    }

    /// <summary>The parser makes such a group of each triple after an OPTIONAL, and they may share blank nodes.</summary>
    private static bool IsOnlyTriples(GraphPattern pattern) =>
        pattern is { HasModifier: false, HasChildGraphPatterns: false, HasInlineData: false, Filter: null }
        && !pattern.UnplacedAssignments.Any()
        && pattern.TriplePatterns.TrueForAll(each => each is IMatchTriplePattern or IPropertyPathPattern);

    private string Of(PatternItem item) => TermText.Of(item, scope);

    private string Of(ITriplePattern pattern) => pattern switch
    {
        IMatchTriplePattern triple => $"{Of(triple.Subject)} {Of(triple.Predicate)} {Of(triple.Object)} .",
        IPropertyPathPattern path => $"{Of(path.Subject)} {TermText.Of(path.Path)} {Of(path.Object)} .",
        IAssignmentPattern bind => $"BIND ({Expressions.Of(bind.AssignExpression)} AS {TermText.Variable(bind.VariableName)})",
        ISubQueryPattern inner => Braced([new QueryText(inner.SubQuery, new($"{scope}q{subqueries++}")).WithoutPrologue()]),
        _ => throw TermText.NotOffered($"the pattern {pattern}"),
    };
}
