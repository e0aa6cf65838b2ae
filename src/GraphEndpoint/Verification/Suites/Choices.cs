using GraphEndpoint.Languages;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Verification.Suites;

/// <summary>Looks up a name that a person typed, and suggests the nearest if there is no such name.</summary>
internal static class Choices
{
    public static T Find<T>(Piece name, string kind, IEnumerable<T> choices, Func<T, string> nameOf)
        where T : class =>
        choices.FirstOrDefault(choice => nameOf(choice) == name.Text) ?? throw Unknown(name, kind, [.. choices.Select(nameOf)]);

    private static SyntaxException Unknown(Piece name, string kind, List<string> names) =>
        name.Error($"there is no {kind} '{name.Text}'{Suggestions.For(name.Text, names)}");
}
