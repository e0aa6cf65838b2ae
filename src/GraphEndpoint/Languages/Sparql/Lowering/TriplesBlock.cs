using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sparql.Lowering;

/// <summary>Collects adjacent triples, and expands their abbreviations (section 4.2).</summary>
internal abstract class TriplesBlock(Scope scope)
{
    private static readonly Constant First = new(new Iri(Rdf.First));
    private static readonly Constant Rest = new(new Iri(Rdf.Rest));
    private static readonly Constant Nil = new(new Iri(Rdf.Nil));

    protected List<TriplePattern> Triples { get; } = [];

    protected LoweringContext Context => scope.Context;

    public void Add(TriplesSyntax triples) => AddProperties(NodeOf(triples.Subject), triples.Properties);

    protected virtual Atom AtomOf(TermSyntax term) => scope.AtomOf(term);

    protected Atom NameOf(TermSyntax term) => Context.ParameterOf(term) is null ? AtomOf(term) : scope.NameOf(term);

    protected abstract Atom NewBlankNode(int offset);

    protected abstract Atom BlankNodeOf(BlankNodeSyntax label);

    protected virtual void Connect(Atom subject, VerbSyntax verb, Atom @object)
    {
        var predicate = verb is LinkSyntax link ? link.Predicate : (TermSyntax)((VariableVerbSyntax)verb).Variable;
        Triples.Add(new(subject, NameOf(predicate), @object));
    }

    private Atom AddProperties(Atom subject, PropertySyntax[] properties)
    {
        foreach (var property in properties)
        {
            foreach (var @object in property.Objects)
            {
                Connect(subject, property.Verb, NodeOf(@object));
            }
        }

        return subject;
    }

    private Atom NodeOf(TermSyntax term) => term switch
    {
        BlankNodeSyntax label => BlankNodeOf(label),
        AnonymousNodeSyntax node => AddProperties(NewBlankNode(node.Offset), node.Properties),
        CollectionSyntax collection => AddCollection(collection.Items, collection.Offset),
        _ => AtomOf(term),
    };

    private Atom AddCollection(TermSyntax[] items, int offset)
    {
        var head = items.Length == 0 ? Nil : NewBlankNode(offset);
        var cell = head;
        for (var index = 0; index < items.Length; index++)
        {
            Triples.Add(new(cell, First, NodeOf(items[index])));
            var next = index == items.Length - 1 ? Nil : NewBlankNode(offset);
            Triples.Add(new(cell, Rest, next));
            cell = next;
        }

        return head;
    }
}
