using DiffPlex;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Verification.Suites;

/// <summary>Looks up a name that a person typed, and suggests the nearest if there is no such name.</summary>
internal static class Choices
{
    private const int LongestName = 60;

    public static T Find<T>(Piece name, string kind, IEnumerable<T> choices, Func<T, string> nameOf)
        where T : class =>
        choices.FirstOrDefault(choice => nameOf(choice) == name.Text) ?? throw Unknown(name, kind, [.. choices.Select(nameOf)]);

    private static SyntaxException Unknown(Piece name, string kind, List<string> names)
    {
        var typed = name.Text[..Math.Min(name.Text.Length, LongestName)].ToLowerInvariant();
        var nearest = names.MinBy(each => Differ.Instance.CreateCharacterDiffs(typed, each, ignoreWhitespace: false).DiffBlocks
            .Sum(block => Math.Max(block.DeleteCountA, block.InsertCountB)));
        return name.Error($"there is no {kind} '{name.Text}'{(nearest is null ? "" : $"; did you mean '{nearest}'?")}");
    }
}
