using System.Text;
using System.Text.RegularExpressions;
using GraphEndpoint.Verification.Fuzzing;

namespace GraphEndpoint.Tests.Robustness.Mutation;

/// <summary>Damages seed documents by the byte, by the token, and by splicing two of them.</summary>
/// <remarks>Documents are held as Latin-1 strings, in which a character is a byte.</remarks>
internal sealed partial class Mutator
{
    private const int LongestDocument = 1 << 16;
    private const string TermKinds = "0\"<:?";
    private const string OddBytes = "\0\t\n\r \"#%&'(),-./:;<>?@[\\]^_{|}0eEuU\u007F\u0080\u00BF\u00C0\u00C3\u00ED\u00EF\u00F4\u00FF";

    private readonly string[][] seeds;
    private readonly Dictionary<char, string[]> tokensByKind;

    public Mutator(IEnumerable<byte[]> documents)
    {
        seeds = [.. documents.Select(Encoding.Latin1.GetString).Select(text => Token().Matches(text).Select(each => each.Value).ToArray())];
        tokensByKind = seeds.SelectMany(tokens => tokens).Distinct().GroupBy(KindOf).ToDictionary(kind => kind.Key, kind => kind.ToArray());
    }

    public byte[] Next(Dice dice)
    {
        List<string> tokens = [.. dice.Pick(seeds)];
        var changes = dice.Pick(1, 1, 1, 2, 2, 3, 6);
        var byteChanges = dice.Percent(35) ? 1 + dice.Below(changes) : 0;
        var isGentle = dice.Percent(40);
        for (var change = byteChanges; change < changes && tokens.Count > 0; change++)
        {
            Action<List<string>, Dice> mutate = isGentle ? ChangeTerm : dice.Percent(35) ? Splice : ChangeToken;
            mutate(tokens, dice);
        }

        var text = string.Concat(tokens);
        for (var change = 0; change < byteChanges && text.Length > 0; change++)
        {
            text = ChangeBytes(text, dice);
        }

        return Encoding.Latin1.GetBytes(text, 0, Math.Min(text.Length, LongestDocument));
    }

    private static char KindOf(string token) => token[0] switch
    {
        '"' or '\'' when token.Length > 1 => '"',
        '<' when token.Length > 2 => '<',
        '?' or '$' when token.Length > 1 => '?',
        >= '0' and <= '9' => '0',
        ' ' or '\t' or '\r' or '\n' => ' ',
        _ when token.Contains(':') => ':',
        var first => char.IsAsciiLetter(first) ? 'a' : '.',
    };

    private static string ChangeBytes(string text, Dice dice)
    {
        var at = dice.Below(text.Length);
        var length = 1 + dice.Below(Math.Min(8, text.Length - at));
        var odd = dice.Percent(75) ? OddBytes[dice.Below(OddBytes.Length)] : (char)dice.Below(256);
        return dice.Below(6) switch
        {
            0 => $"{text[..at]}{(char)(text[at] ^ (1 << dice.Below(8)))}{text[(at + 1)..]}",
            1 => $"{text[..at]}{odd}{text[(at + 1)..]}",
            2 => $"{text[..at]}{odd}{text[at..]}",
            3 => text.Remove(at, length),
            4 => text.Insert(dice.Below(text.Length), text.Substring(at, length)),
            _ => text[..at],
        };
    }

    private static string OddToken(IReadOnlyList<string> choices, Dice dice) =>
        Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(dice.Pick(choices)));

    [GeneratedRegex("""<[^<>"\s]*>|"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'|[?$@]?[\w:-]+(\.\d+)?|\s+|&&|\|\||[!<>]=|\^\^|[\s\S]""")]
    private static partial Regex Token();

    /// <summary>One term in place of another often keeps the document well-formed, and so reaches what follows parsing.</summary>
    private void ChangeTerm(List<string> tokens, Dice dice)
    {
        var at = Math.Max(0, tokens.FindIndex(dice.Below(tokens.Count), token => TermKinds.Contains(KindOf(token))));
        var kind = dice.Percent(70) ? KindOf(tokens[at]) : TermKinds[dice.Below(TermKinds.Length)];
        tokens[at] = dice.Percent(50) && tokensByKind.TryGetValue(kind, out var alike)
            ? dice.Pick(alike)
            : OddToken(OddTokens.OfKind(kind), dice);
    }

    private void ChangeToken(List<string> tokens, Dice dice)
    {
        var at = dice.Below(tokens.Count);
        at = KindOf(tokens[at]) == ' ' && dice.Percent(90) ? Math.Min(at + 1, tokens.Count - 1) : at;
        var kind = KindOf(tokens[at]);
        switch (dice.Below(100))
        {
            case < 30 when tokensByKind.TryGetValue(kind, out var alike):
                tokens[at] = dice.Pick(alike);
                break;
            case < 45:
                tokens[at] = OddToken(OddTokens.OfKind(kind), dice);
                break;
            case < 60:
                tokens.Insert(at, OddToken(OddTokens.Punctuation, dice));
                break;
            case < 75:
                tokens.RemoveAt(at);
                break;
            case < 85:
                var other = dice.Below(tokens.Count);
                (tokens[at], tokens[other]) = (tokens[other], tokens[at]);
                break;
            default:
                // Many repeats make deep nesting, long chains and long terms.
                var run = string.Concat(tokens.Skip(at).Take(1 + dice.Below(8)));
                var repeats = Math.Min(dice.Percent(4) ? dice.Pick(63, 130, 499, 3000) : 1 + dice.Below(3), LongestDocument / run.Length);
                tokens.InsertRange(at, Enumerable.Repeat(run, repeats));
                break;
        }
    }

    /// <summary>Puts a run of another document's tokens in place of a run of this one's, cutting at equal tokens if it can.</summary>
    private void Splice(List<string> tokens, Dice dice)
    {
        var donor = dice.Pick(seeds);
        var at = dice.Below(tokens.Count);
        var anywhere = dice.Below(donor.Length);
        var from = Array.IndexOf(donor, tokens[at], anywhere) is >= 0 and var equal ? equal : anywhere;
        var end = dice.Percent(40) ? donor.Length : Math.Min(donor.Length, from + 1 + dice.Below(30));
        var resumed = end == donor.Length ? tokens.Count : Math.Max(at, tokens.IndexOf(donor[end], at));
        tokens.RemoveRange(at, resumed - at);
        tokens.InsertRange(at, donor[from..end]);
    }
}
