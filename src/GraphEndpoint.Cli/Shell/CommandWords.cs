using System.Text.RegularExpressions;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Cli.Shell;

/// <summary>The words of a command, taken one by one. Quotes keep spaces in a word, and a backslash means itself.</summary>
internal sealed partial class CommandWords
{
    private readonly Queue<string> words = new();

    public CommandWords(string line)
    {
        foreach (var match in Words().Matches(line).TakeWhile(match => !match.Groups["end"].Success))
        {
            words.Enqueue(match.Groups["word"] is { Success: true } word
                ? word.Value
                : throw new GraphEndpointException($"the quote at column {match.Index + 1} is not closed"));
        }

        Name = Take("a command").ToUpperInvariant();
    }

    /// <summary>In capitals.</summary>
    public string Name { get; } = "a statement";

    public bool HasMore => words.Count > 0;

    public string Take(string what) =>
        words.TryDequeue(out var word) && word.Length > 0 ? word : throw new GraphEndpointException($"{Name} needs {what}; see HELP");

    /// <summary>One of the choices, which are in capitals.</summary>
    public string Choose(params string[] choices)
    {
        var all = choices.Length == 1 ? choices[0] : $"{string.Join(", ", choices[..^1])} or {choices[^1]}";
        var word = Take(all);
        return Array.Find(choices, choice => choice.Equals(word, StringComparison.OrdinalIgnoreCase))
            ?? throw new GraphEndpointException($"{Name} takes {all}, not '{word}'");
    }

    /// <summary>Checks that nothing follows a value, before anything is done with it.</summary>
    public T Last<T>(T value)
    {
        End();
        return value;
    }

    public void End()
    {
        if (words.TryPeek(out var word))
        {
            throw new GraphEndpointException($"{Name} does not expect '{word}'; see HELP");
        }
    }

    [GeneratedRegex("""(?<end>[;#]|--)|"(?<word>[^"]*)"|'(?<word>[^']*)'|<(?<word>[^<>\s]*)>|(?<word>[^\s;"']+)|["']""")]
    private static partial Regex Words();
}
