using GraphEndpoint.Terms;

namespace GraphEndpoint.Verification;

/// <summary>A set of triples, which can be looked up by each position.</summary>
internal sealed class ReferenceGraph
{
    private readonly List<Quad> triples;
    private readonly ILookup<Term, Quad> bySubject;
    private readonly ILookup<Term, Quad> byPredicate;
    private readonly ILookup<Term, Quad> byObject;

    public ReferenceGraph(IEnumerable<Quad> quads)
    {
        triples = [.. quads.DistinctBy(quad => (quad.Subject, quad.Predicate, quad.Object))];
        bySubject = triples.ToLookup(triple => triple.Subject);
        byPredicate = triples.ToLookup(triple => triple.Predicate);
        byObject = triples.ToLookup(triple => triple.Object);
    }

    /// <summary>The subjects and objects.</summary>
    public IEnumerable<Term> Nodes => bySubject.Concat(byObject).Select(bucket => bucket.Key).Distinct();

    public bool HasNode(Term term) => bySubject.Contains(term) || byObject.Contains(term);

    /// <summary>Null matches anything.</summary>
    public IEnumerable<Quad> Match(Term? subject, Term? predicate, Term? @object) => Candidates(subject, predicate, @object)
        .Where(triple => Fits(subject, triple.Subject) && Fits(predicate, triple.Predicate) && Fits(@object, triple.Object));

    /// <summary>The smallest collection at hand that includes every match.</summary>
    public IEnumerable<Quad> Candidates(Term? subject, Term? predicate, Term? @object)
    {
        IEnumerable<Quad>[] choices = [Bucket(bySubject, subject), Bucket(byPredicate, predicate), Bucket(byObject, @object)];
        return choices.MinBy(choice => choice.Count())!;
    }

    private static bool Fits(Term? wanted, Term term) => wanted is null || wanted == term;

    private IEnumerable<Quad> Bucket(ILookup<Term, Quad> index, Term? term) => term is null ? triples : index[term];
}
