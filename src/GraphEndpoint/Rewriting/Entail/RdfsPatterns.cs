using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using static GraphEndpoint.Rewriting.Entail.RdfsTerms;

namespace GraphEndpoint.Rewriting.Entail;

/// <summary>
/// Spells out the entailment patterns of RDF 1.1 Semantics, 9.2.1, backwards: from a conclusion to the stored statements that it
/// follows from. The schema is read when the query runs. Each method gives alternatives, without those that the data rules out.
/// </summary>
internal sealed class RdfsPatterns(Site site)
{
    public Seq<Operator> WaysOf(TriplePattern triple)
    {
        var (subject, predicate, value) = triple;
        if (predicate is not Variable variable)
        {
            return [.. Stated(subject, predicate, value), .. Inferred(subject, predicate, value)];
        }

        // A blank node can have subproperties, but cannot be a predicate.
        return
        [
            .. Where(Stated(subject, variable, value), new Call(Function.IsIri, [variable])),
            .. Seq.Create([RdfsTerms.Type, SubClassOf, SubPropertyOf]).SelectMany(each =>
                Both([new Values([variable], [[each.Term]])], Inferred(subject, each, value))),
        ];
    }

    private static Seq<Operator> Both(Seq<Operator> left, Seq<Operator> right) =>
        left.IsEmpty || right.IsEmpty ? [] : [new Join([Union.Of(left), Union.Of(right)])];

    private static Seq<Operator> Where(Seq<Operator> ways, Expression condition) =>
        ways.Map<Operator>(way => new Filter(way, [condition]));

    private static Expression IsResource(Atom term) => new Call(Function.IsLiteral, [term]).Negated();

    /// <summary>A class is named once for each instance, which must not multiply what it is joined with.</summary>
    private static Seq<Operator> Once(Atom member, Seq<Operator> ways) =>
        ways.IsEmpty ? [] : Where([new Distinct(new Project(Union.Of(ways), member.Variables))], IsResource(member));

    /// <summary>rdfs6 and rdfs10: each class, or each property, is below itself.</summary>
    private static Seq<Operator> Reflexive(Atom lower, Atom upper, Func<Atom, Seq<Operator>> members) => (lower, upper) switch
    {
        _ when lower == upper => members(lower),
        (_, Variable copy) => members(lower).Map<Operator>(way => new Extend(way, copy, lower)),
        (Variable copy, _) => members(upper).Map<Operator>(way => new Extend(way, copy, upper)),
        _ => [],
    };

    private Seq<Operator> Inferred(Atom subject, Atom predicate, Atom value)
    {
        if (predicate == RdfsTerms.Type)
        {
            var lower = Fresh("_class");
            var inherited = Chain(lower, SubClassOf, value).SelectMany(chain =>
                Seq.Create([.. Stated(subject, predicate, lower), .. ByUse(subject, lower)]).Select(way => new Join([chain, way])));
            return [.. ByUse(subject, value), .. inherited];
        }

        return predicate == SubClassOf || predicate == SubPropertyOf
            ? [.. Chain(subject, (Constant)predicate, value), .. Reflexive(subject, value, predicate == SubClassOf ? Classes : Properties)]
            : [];
    }

    /// <summary>rdfs7: stored with the predicate, or with a property below it.</summary>
    private Seq<Operator> Stated(Atom subject, Atom predicate, Atom value)
    {
        var lower = Fresh("_property");
        return [.. Stored(subject, predicate, value), .. Both(Chain(lower, SubPropertyOf, predicate), Stored(subject, lower, value))];
    }

    /// <summary>rdfs2 and rdfs3: a member of the class by a property's domain or range. A literal is the subject of nothing.</summary>
    private Seq<Operator> ByUse(Atom member, Atom type)
    {
        var (property, other) = (Fresh("_property"), Fresh("_other"));
        var byRange = Both(Stored(property, RdfsTerms.Range, type), Stated(other, property, member));
        return
        [
            .. Both(Stored(property, Domain, type), Stated(member, property, other)),
            .. Where(byRange, IsResource(member)),
        ];
    }

    private Seq<Operator> Classes(Atom type) => Once(
        type,
        [
            .. Stored(type, RdfsTerms.Type, Class),
            .. Stored(type, SubClassOf, Fresh("_other")),
            .. Seq.Create([SubClassOf, RdfsTerms.Type, Domain, RdfsTerms.Range]).SelectMany(each => Stored(Fresh("_other"), each, type)),
        ]);

    private Seq<Operator> Properties(Atom property) => Once(
        property,
        [
            .. Stored(property, RdfsTerms.Type, Property),
            .. Stored(Fresh("_other"), SubPropertyOf, property),
            .. Seq.Create([SubPropertyOf, Domain, RdfsTerms.Range]).SelectMany(each => Stored(property, each, Fresh("_other"))),
            .. property is Constant { Term: not Iri } ? [] : Stored(Fresh("_other"), property, Fresh("_other")),
        ]);

    /// <summary>rdfs5 and rdfs11: one or more steps up a hierarchy.</summary>
    private Seq<Operator> Chain(Atom lower, Constant link, Atom upper) => site.Statements.MayMatch(new(lower, link, upper))
        ? [new PathPattern(lower, new RepeatedPath(new LinkPath((Iri)link.Term), AllowsZero: false, AllowsMany: true), upper)]
        : [];

    private Seq<Operator> Stored(Atom subject, Atom predicate, Atom value) =>
        new TriplePattern(subject, predicate, value) is var triple && site.Statements.MayMatch(triple) ? [new GraphPattern([triple])] : [];

    private Variable Fresh(string name) => site.CreateVariable(name);
}
