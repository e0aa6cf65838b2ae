using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sparql.Lowering;

/// <summary>Translates property path expressions as in section 18.2.2.3.</summary>
internal sealed class PathLowering(LoweringContext context)
{
    public PropertyPath Lower(PathSyntax path) => path switch
    {
        LinkSyntax link => LowerLink(link.Predicate),
        InverseSyntax inverse => new InversePath(Lower(inverse.Path)),
        SequenceSyntax sequence => new SequencePath(new(Array.ConvertAll(sequence.Steps, Lower))),
        AlternativeSyntax alternative => new AlternativePath(new(Array.ConvertAll(alternative.Choices, Lower))),
        RepetitionSyntax repetition => new RepeatedPath(Lower(repetition.Path), repetition.AllowsZero, repetition.AllowsMany),
        NegatedSetSyntax set => LowerNegatedSet(set),
        _ => throw new ArgumentOutOfRangeException(nameof(path)),
    };

    /// <summary>The path that a predicate is shorthand for, if it names an XPath axis.</summary>
    private PropertyPath? AxisOf(Iri predicate, int offset)
    {
        if (!predicate.Value.StartsWith(Ge.AxisPrefix, StringComparison.Ordinal))
        {
            return null;
        }

        var name = predicate.Value[Ge.AxisPrefix.Length..];
        return Axes.ByName.GetValueOrDefault(name)
            ?? throw context.ErrorAt(offset, $"there is no axis '{name}'; the axes are {string.Join(", ", Axes.ByName.Keys)}");
    }

    private PropertyPath LowerLink(IriSyntax predicate)
    {
        var iri = context.Prologue.IriOf(predicate);
        return AxisOf(iri, predicate.Offset) ?? new LinkPath(iri);
    }

    private Iri LowerExcluded(IriSyntax predicate) => LowerLink(predicate) is LinkPath link
        ? link.Predicate
        : throw context.ErrorAt(predicate.Offset, "this axis is a path, and only a predicate can be negated");

    private PropertyPath LowerNegatedSet(NegatedSetSyntax set)
    {
        var forward = Excluding(isInverse: false);
        var backward = Excluding(isInverse: true);
        if (backward.Excluded.IsEmpty)
        {
            return forward;
        }

        return forward.Excluded.IsEmpty ? new InversePath(backward) : new AlternativePath([forward, new InversePath(backward)]);

        NegatedPropertySet Excluding(bool isInverse) => new(set.Members
            .Where(member => member.IsInverse == isInverse)
            .Select(member => LowerExcluded(member.Predicate))
            .ToSeq());
    }
}
