using DiffPlex;

namespace GraphEndpoint.Languages;

/// <summary>Finds what a person may have meant by a name that does not exist.</summary>
internal static class Suggestions
{
    private const int LongestName = 60;

    /// <summary>The end of an error message that offers the nearest name; empty if there are no names.</summary>
    public static string For(string typed, IEnumerable<string> names)
    {
        var wanted = Folded(typed);
        var nearest = names.MinBy(each => Differ.Instance.CreateCharacterDiffs(wanted, Folded(each), ignoreWhitespace: false).DiffBlocks
            .Sum(block => Math.Max(block.DeleteCountA, block.InsertCountB)));
        return nearest is null ? "" : $"; did you mean '{nearest}'?";
    }

    private static string Folded(string name) => name[..Math.Min(name.Length, LongestName)].ToLowerInvariant();
}
