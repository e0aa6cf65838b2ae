using GraphEndpoint.Terms;

namespace GraphEndpoint.QueryGraph;

/// <summary>The axes of XPath, as property paths over the statements of an XML document. None gives a pair twice.</summary>
internal static class Axes
{
    private static readonly LinkPath Child = Link(Ge.Child);
    private static readonly LinkPath Next = Link(Ge.Next);
    private static readonly LinkPath Attribute = Link(Ge.Attribute);
    private static readonly InversePath Owner = new(Attribute);
    private static readonly AlternativePath ChildOrAttribute = new([Child, Attribute]);

    private static readonly SequencePath Following = new([new InversePath(Any(Child)), Some(Next), Any(Child)]);
    private static readonly SequencePath Preceding = new([new InversePath(Any(Child)), new InversePath(Some(Next)), Any(Child)]);

    /// <summary>By XPath's names. The namespace axis leads to the declarations in scope, which elements share.</summary>
    public static IReadOnlyDictionary<string, PropertyPath> ByName { get; } = new Dictionary<string, PropertyPath>
    {
        ["self"] = new RepeatedPath(Link(Ge.Namespace + "nothing"), AllowsZero: true, AllowsMany: false),
        ["child"] = Child,
        ["attribute"] = Attribute,
        ["namespace"] = new SequencePath([Link(Ge.Scope), Link(Ge.Binding)]),
        ["parent"] = new InversePath(ChildOrAttribute),
        ["descendant"] = Some(Child),
        ["descendant-or-self"] = Any(Child),
        ["ancestor"] = new InversePath(Some(ChildOrAttribute)),
        ["ancestor-or-self"] = new InversePath(Any(ChildOrAttribute)),
        ["following-sibling"] = Some(Next),
        ["preceding-sibling"] = new InversePath(Some(Next)),

        // An attribute has no siblings. It stands between its element and that element's content.
        ["following"] = new AlternativePath([Following, new SequencePath([Owner, new AlternativePath([Some(Child), Following])])]),
        ["preceding"] = new AlternativePath([Preceding, new SequencePath([Owner, Preceding])]),
    };

    private static LinkPath Link(string predicate) => new(new Iri(predicate));

    private static RepeatedPath Some(PropertyPath step) => new(step, AllowsZero: false, AllowsMany: true);

    private static RepeatedPath Any(PropertyPath step) => new(step, AllowsZero: true, AllowsMany: true);
}
