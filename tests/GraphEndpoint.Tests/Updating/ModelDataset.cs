using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;
using GraphEndpoint.Verification;

namespace GraphEndpoint.Tests.Updating;

/// <summary>SPARQL Update on a plain set of quads. It uses neither the update parser nor the engine.</summary>
internal sealed class ModelDataset(IEnumerable<Quad> initial)
{
    private const int MostSolutions = 40;

    private int blankNodes;

    public HashSet<Quad> Quads { get; } = [.. initial];

    public int BlankNodeCount => Quads.SelectMany(TermsOf).OfType<BlankNode>().Distinct().Count();

    /// <summary>The term that a constant of a template spells, or null for null.</summary>
    public static Term? TermOf(string? text) =>
        text is null ? null : new ReferenceEvaluator([]).Evaluate(TestDatabase.Parse($"SELECT * {{ VALUES ?v {{ {text} }} }}")).Rows[0][0];

    public bool Has(Term? graph) => graph is null || Quads.Any(quad => quad.Graph == graph);

    public void Clear(Predicate<Term?> isCleared) => Quads.RemoveWhere(quad => isCleared(quad.Graph));

    public void Add(Term? source, Term? target) =>
        Quads.UnionWith([.. Quads.Where(quad => quad.Graph == source).Select(quad => quad with { Graph = target })]);

    /// <summary>Returns false, and changes nothing, if the pattern is too much work.</summary>
    /// <param name="delete">Subject, predicate, object and graph as they are written.</param>
    /// <param name="insert">Likewise.</param>
    /// <param name="with">The graph of WITH.</param>
    /// <param name="from">USING, written as FROM.</param>
    /// <param name="where">The pattern.</param>
    public bool TryModify(List<string?[]> delete, List<string?[]> insert, string? with, string from, string where)
    {
        var withGraph = TermOf(with);
        var seen = with is null
            ? Quads
            : Quads.Where(quad => quad.Graph == withGraph).Select(quad => quad with { Graph = null })
                .Concat(Quads.Where(quad => quad.Graph is not null));
        Answer answer;
        try
        {
            answer = new ReferenceEvaluator(seen) { MostSteps = 20_000 }.Evaluate(TestDatabase.Parse($"SELECT * {from} {where}"));
        }
        catch (BudgetException)
        {
            return false;
        }

        if (answer.Rows.Count > MostSolutions)
        {
            return false;
        }

        var renamed = Quads.SelectMany(TermsOf).OfType<BlankNode>().Distinct().ToDictionary(node => node);
        var solutions = answer.Rows
            .Select(row => answer.Variables.Zip(row).ToDictionary(pair => "?" + pair.First, pair => Keep(pair.Second)));
        var changes = solutions.Select(each => (Deleted: Fill(delete, each, with), Inserted: Fill(insert, each, with))).ToList();
        Quads.ExceptWith(changes.SelectMany(change => change.Deleted));
        Quads.UnionWith(changes.SelectMany(change => change.Inserted));
        return true;

        Term? Keep(Term? term) => term is BlankNode node ? renamed[node] = renamed.GetValueOrDefault(node) ?? NewBlankNode() : term;
    }

    private static Term?[] TermsOf(Quad quad) => [quad.Subject, quad.Object, quad.Graph];

    private BlankNode NewBlankNode() => new($"model{++blankNodes}");

    private List<Quad> Fill(List<string?[]> template, Dictionary<string, Term?> solution, string? with)
    {
        var quads = new List<Quad>();
        foreach (var quad in template)
        {
            var graph = quad[3] ?? with;
            if (ValueOf(quad[0]) is (Iri or BlankNode) and var subject
                && ValueOf(quad[1]) is Iri predicate
                && ValueOf(quad[2]) is { } @object
                && (graph is null || ValueOf(graph) is Iri or BlankNode))
            {
                quads.Add(new(subject, predicate, @object, ValueOf(graph)));
            }
        }

        return quads;

        Term? ValueOf(string? text) => text switch
        {
            ['?', ..] => solution.GetValueOrDefault(text),
            ['_', ..] => solution[text] = solution.GetValueOrDefault(text) ?? NewBlankNode(),
            _ => TermOf(text),
        };
    }
}
