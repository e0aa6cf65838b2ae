using GraphEndpoint.Terms;

namespace GraphEndpoint.QueryGraph;

/// <summary>A property path expression, as in section 18.4 of the standard.</summary>
internal abstract record PropertyPath
{
    /// <summary>Whether the path can end where it starts without taking an edge.</summary>
    public bool CanBeEmpty() => this switch
    {
        InversePath inverse => inverse.Path.CanBeEmpty(),
        SequencePath sequence => sequence.Steps.All(step => step.CanBeEmpty()),
        AlternativePath alternative => alternative.Choices.Any(choice => choice.CanBeEmpty()),
        RepeatedPath repeated => repeated.AllowsZero || repeated.Path.CanBeEmpty(),
        _ => false,
    };
}

internal sealed record LinkPath(Iri Predicate) : PropertyPath;

internal sealed record InversePath(PropertyPath Path) : PropertyPath;

internal sealed record SequencePath(Seq<PropertyPath> Steps) : PropertyPath;

internal sealed record AlternativePath(Seq<PropertyPath> Choices) : PropertyPath;

/// <summary><c>?</c>, <c>*</c> or <c>+</c>. Each pair of ends counts once, however many routes connect it.</summary>
internal sealed record RepeatedPath(PropertyPath Path, bool AllowsZero, bool AllowsMany) : PropertyPath;

/// <summary>One forward step over any other predicate. Inverse members are lowered to an <see cref="InversePath"/> of this.</summary>
internal sealed record NegatedPropertySet(Seq<Iri> Excluded) : PropertyPath;
