using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Normalize;

/// <summary>
/// Spells out a path as the standard defines it, so that its steps are planned with the patterns around it. Repetitions stay
/// whole: they count each pair of ends once, which joins and unions would not.
/// </summary>
internal sealed class ExpandPath : Rule<PathPattern>
{
    public static Operator? Expand(PathPattern node, Site site) => node.Path switch
    {
        LinkPath link => new GraphPattern([new(node.Subject, new Constant(link.Predicate), node.Object)]),
        InversePath inverse => new PathPattern(node.Object, inverse.Path, node.Subject),
        AlternativePath alternative => Union.Of(alternative.Choices.Map<Operator>(choice => node with { Path = choice })),
        SequencePath sequence => Expand(node, sequence.Steps, site),
        _ => null,
    };

    protected override Operator? Apply(PathPattern node, Site site) => Expand(node, site);

    private static Project Expand(PathPattern node, Seq<PropertyPath> steps, Site site)
    {
        Atom[] stops = [node.Subject, .. steps.Skip(1).Select(_ => site.CreateVariable("_via")), node.Object];
        var joined = steps.Select(Operator (step, index) => new PathPattern(stops[index], step, stops[index + 1]));
        return new(Join.Of(joined.ToSeq()), node.Possible);
    }
}
