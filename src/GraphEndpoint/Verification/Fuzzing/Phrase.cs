namespace GraphEndpoint.Verification.Fuzzing;

/// <summary>Phrases of one kind can stand in for each other.</summary>
internal enum PhraseKind
{
    /// <summary>Text that must stay as it is, apart from the phrases in it.</summary>
    Fixed,

    /// <summary>Something that may be left out, such as a member of a group or a solution modifier.</summary>
    Optional,
    Group,
    Expression,
    Path,
}

/// <summary>Generated text that remembers its structure, so that it can be shrunk.</summary>
internal sealed record Phrase(PhraseKind Kind, string Text, IReadOnlyList<Phrase> Parts)
{
    public static readonly Phrase Nothing = "";

    public static implicit operator Phrase(string text) => new(PhraseKind.Fixed, text, []);

    public static Phrase Of(PhraseKind kind, params IEnumerable<Phrase> parts) => new(kind, "", [.. parts]);

    /// <summary>Each phrase that one cut makes of this one, the largest cuts first. Not all of them need be legal.</summary>
    public IEnumerable<Phrase> Shrinks()
    {
        IEnumerable<Phrase> own = Kind switch
        {
            PhraseKind.Fixed => [],
            PhraseKind.Optional => [Nothing],
            _ => Descendants().Where(part => part.Kind == Kind),
        };
        return own.Concat(Parts.SelectMany((part, index) => part.Shrinks().Select(smaller => WithPart(index, smaller))));
    }

    public override string ToString() => Text + string.Join(' ', Parts.Select(part => part.ToString()).Where(text => text.Length > 0));

    private IEnumerable<Phrase> Descendants() => Parts.SelectMany(part => part.Descendants().Prepend(part));

    private Phrase WithPart(int index, Phrase part) => this with { Parts = [.. Parts.Take(index), part, .. Parts.Skip(index + 1)] };
}
