using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Languages.Sparql.Lowering;

/// <summary>Translates property path expressions as in section 18.2.2.3.</summary>
internal sealed class PathLowering(Prologue prologue)
{
    public PropertyPath Lower(PathSyntax path) => path switch
    {
        LinkSyntax link => new LinkPath(prologue.IriOf(link.Predicate)),
        InverseSyntax inverse => new InversePath(Lower(inverse.Path)),
        SequenceSyntax sequence => new SequencePath(new(Array.ConvertAll(sequence.Steps, Lower))),
        AlternativeSyntax alternative => new AlternativePath(new(Array.ConvertAll(alternative.Choices, Lower))),
        RepetitionSyntax repetition => new RepeatedPath(Lower(repetition.Path), repetition.AllowsZero, repetition.AllowsMany),
        NegatedSetSyntax set => LowerNegatedSet(set),
        _ => throw new ArgumentOutOfRangeException(nameof(path)),
    };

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
            .Select(member => prologue.IriOf(member.Predicate))
            .ToSeq());
    }
}
