using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Rewriting.Entail;

/// <summary>What is still ruled out for patterns to which <see cref="EntailRdfs"/> is yet to be applied.</summary>
internal sealed class RdfsStatementFacts(IStatementFacts stored) : IStatementFacts
{
    private static readonly Variable Any = new(0, "any");

    public bool MayMatch(TriplePattern pattern) => MayBeDerived(pattern.Predicate) || stored.MayMatch(pattern);

    public bool MayShareSubject(TriplePattern pattern, Iri predicate) =>
        MayBeDerived(pattern.Predicate) || MayBeDerived(new Constant(predicate)) || stored.MayShareSubject(pattern, predicate);

    public bool MayRepeat(Iri predicate) => MayBeDerived(new Constant(predicate)) || stored.MayRepeat(predicate);

    private bool MayBeDerived(Atom predicate) =>
        predicate == RdfsTerms.SubClassOf
        || predicate == RdfsTerms.SubPropertyOf
        || IsObjectOf(RdfsTerms.SubPropertyOf, predicate)
        || (predicate == RdfsTerms.Type
            && (IsObjectOf(RdfsTerms.SubClassOf, Any) || IsObjectOf(RdfsTerms.Domain, Any) || IsObjectOf(RdfsTerms.Range, Any)));

    private bool IsObjectOf(Constant predicate, Atom value) => stored.MayMatch(new(Any, predicate, value));
}
