using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests.Languages.Sparql;

/// <summary>Writes what a query lowers to on one line. Namesakes of a variable get primes, in order of appearance.</summary>
internal sealed class Algebra
{
    public const string Prologue = "PREFIX : <urn:x:> ";

    private readonly List<Variable> seen = [];

    public static QueryModel Parse(string query) => SparqlParser.Parse(Prologue + query);

    public static string OfQuery(string query) => Of(Parse(query).Body);

    public static string OfGroup(string members) => OfQuery($"ASK {{ {members} }}");

    public static string Of(object part) => new Algebra().Show(part);

    private string Show(object? part) => part switch
    {
        null => "UNDEF",
        Variable variable => Name(variable),
        Constant constant => Show(constant.Term),
        Iri iri => iri.Value.Replace("urn:x", "").Replace(Rdf.Namespace, "rdf:"),
        Literal { Datatype: Xsd.Integer } number => number.LexicalForm,
        TriplePattern triple => Spaced(triple.Subject, triple.Predicate, triple.Object),
        Call call => Node(call.Function.ToString(), [.. call.Arguments]),
        ExtensionCall call => Node(Show(call.Function), [.. call.Arguments]),
        Exists exists => Node("Exists", exists.Pattern),
        SortKey key => key.Descending ? Node("desc", key.Expression) : Show(key.Expression),
        Aggregate each =>
            Show(each.Result) + "=" + Node($"{each.Function}{(each.Distinct ? "Distinct" : "")}", [.. each.Arguments]),
        Operator node => ShowOperator(node),
        PropertyPath path => ShowPath(path),
        IEnumerable<object?> items => $"[{Spaced([.. items])}]",
        _ => $"{part}",
    };

    private string ShowOperator(Operator node) => node switch
    {
        GraphPattern pattern => $"{{{string.Join(" . ", pattern.Triples.Select(Show))}}}",
        PathPattern path => Node("Path", path.Subject, path.Path, path.Object),
        Values values => Node("Values", [values.Variables, .. values.Rows]),
        Extend extend => Node("Extend", extend.Input, extend.Variable, extend.Expression),
        GraphSelection graph => Node("Graph", graph.Name, graph.Input),
        Service service => Node(service.Silent ? "SilentService" : "Service", service.Endpoint, service.Pattern),
        Group group => Node("Group", group.Input, group.Keys, group.Aggregates),
        OrderBy order => Node("OrderBy", [order.Input, .. order.Keys]),
        Project project => Node("Project", project.Input, project.Variables.OrderBy(each => each.Name, StringComparer.Ordinal)),
        Slice slice => Node("Slice", slice.Input, slice.Offset, slice.Limit),
        _ => Node(node.GetType().Name, [.. node.GetInputs(), .. node.GetExpressions()]),
    };

    private string ShowPath(PropertyPath path) => path switch
    {
        InversePath inverse => Node("inv", inverse.Path),
        SequencePath sequence => Node("seq", [.. sequence.Steps]),
        AlternativePath alternative => Node("alt", [.. alternative.Choices]),
        NegatedPropertySet set => Node("not", [.. set.Excluded]),
        RepeatedPath { AllowsMany: false } optional => Show(optional.Path) + "?",
        RepeatedPath repeated => Show(repeated.Path) + (repeated.AllowsZero ? "*" : "+"),
        _ => Show(((LinkPath)path).Predicate),
    };

    private string Node(string name, params object?[] parts) => $"{name}({Spaced(parts)})";

    private string Spaced(params object?[] parts) => string.Join(" ", parts.Select(Show));

    private string Name(Variable variable)
    {
        if (!seen.Contains(variable))
        {
            seen.Add(variable);
        }

        return variable + new string('\'', seen.FindAll(other => other.Name == variable.Name).IndexOf(variable));
    }
}
