using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sparql.Lowering;

/// <summary>The triples of a template. Its blank nodes stay blank nodes, numbered so that no two labels clash.</summary>
internal class TemplateBlock(Scope scope) : TriplesBlock(scope)
{
    private readonly Dictionary<string, Atom> labelled = [];
    private int blankNodes;

    public static Seq<TriplePattern> Lower(TriplesSyntax[] template, Scope scope)
    {
        var block = new TemplateBlock(scope);
        Array.ForEach(template, block.Add);
        return [.. block.Triples];
    }

    protected override Atom AtomOf(TermSyntax term) => Context.ParameterOf(term) is { Term: BlankNode }
        ? throw Context.ErrorAt(term.Offset, "a blank node here would be a new one; BIND this parameter to a variable in the WHERE")
        : base.AtomOf(term);

    protected override Atom NewBlankNode(int offset) => new Constant(new BlankNode($"b{++blankNodes}"));

    protected override Atom BlankNodeOf(BlankNodeSyntax label) =>
        labelled.TryGetValue(label.Label, out var node) ? node : labelled[label.Label] = NewBlankNode(label.Offset);
}
