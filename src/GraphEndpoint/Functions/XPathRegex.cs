using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace GraphEndpoint.Functions;

/// <summary>A regular expression of XPath with its flags, for one thread.</summary>
internal sealed class XPathRegex
{
    /// <summary>Backtracking is quickest to set up, but can run away. After this long, an engine that cannot takes over.</summary>
    private static readonly TimeSpan FirstTimeout = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LastTimeout = TimeSpan.FromSeconds(2);
    private static readonly SearchValues<char> Metacharacters = SearchValues.Create(@".\?*+{}()[]^$|");

    private readonly string pattern;
    private readonly string flags;

    /// <summary>How to search for the pattern, if it is plain text.</summary>
    private readonly StringComparison? plainSearch;
    private bool hasRunAway;
    private uint uses;
    private RegexCache.Entry? basic;
    private (Rune[] Runes, Regex Regex)? supplementary;

    private XPathRegex(string pattern, string flags)
    {
        (this.pattern, this.flags) = (pattern, flags);
        IsQuoted = flags.Contains('q');
        var isPlain = IsQuoted || (!flags.Contains('x') && !pattern.AsSpan().ContainsAny(Metacharacters));
        if (isPlain && (!flags.Contains('i') || Ascii.IsValid(pattern)))
        {
            plainSearch = flags.Contains('i') ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        }
        else
        {
            basic = Cached();
        }
    }

    public bool IsQuoted { get; }

    /// <summary>The text that a match must contain, if that is all that the pattern asks.</summary>
    public string? ExactText => plainSearch == StringComparison.Ordinal ? pattern : null;

    public int GroupCount => For("").GetGroupNumbers().Length - 1;

    /// <summary>Null if the pattern or the flags are invalid.</summary>
    public static XPathRegex? Create(string pattern, string flags)
    {
        try
        {
            return flags.AsSpan().ContainsAnyExcept("smixq") ? null : new(pattern, flags);
        }
        catch (Exception error) when (error is FormatException or RegexParseException)
        {
            return null;
        }
    }

    public bool IsMatch(string input) =>
        plainSearch is { } search ? input.Contains(pattern, search) : Apply(input, static (regex, text) => regex.IsMatch(text));

    /// <summary>Null if it takes <see cref="IsMatch"/> to tell: for characters beyond U+FFFF, and once a match has run away.</summary>
    public bool? TryMatch(ReadOnlySpan<char> input)
    {
        if (plainSearch is { } search)
        {
            return input.Contains(pattern, search);
        }

        try
        {
            return hasRunAway || StringFunctions.HasSurrogates(input) ? null : Basic().IsMatch(input);
        }
        catch (RegexMatchTimeoutException)
        {
            hasRunAway = true;
            return null;
        }
    }

    /// <summary>Puts fixed text in place of each match. False where <see cref="TryMatch"/> is null, or the result does not fit.</summary>
    public bool TryReplace(ReadOnlySpan<char> input, string replacement, Span<char> output, out int length)
    {
        (length, var done) = (0, 0);
        if (hasRunAway || StringFunctions.HasSurrogates(input))
        {
            return false;
        }

        try
        {
            // The timeout is for each match, so the time for all of them is bounded here.
            var deadline = Environment.TickCount64 + (long)FirstTimeout.TotalMilliseconds;
            foreach (var match in Basic().EnumerateMatches(input))
            {
                if (!output[length..].TryWrite($"{input[done..match.Index]}{replacement}", out var written)
                    || Environment.TickCount64 > deadline)
                {
                    return false;
                }

                (length, done) = (length + written, match.Index + match.Length);
            }
        }
        catch (RegexMatchTimeoutException)
        {
            hasRunAway = true;
            return false;
        }

        var fits = input[done..].TryCopyTo(output[length..]);
        length += input.Length - done;
        return fits;
    }

    /// <exception cref="RegexMatchTimeoutException">The second attempt took too long as well.</exception>
    public T Apply<T>(string input, Func<Regex, string, T> use)
    {
        try
        {
            return use(For(input), input);
        }
        catch (RegexMatchTimeoutException) when (!hasRunAway)
        {
            (hasRunAway, basic, supplementary) = (true, null, null);
            return use(For(input), input);
        }
    }

    /// <summary>
    /// The framework matches UTF-16 units, so its classes cannot hold the characters beyond U+FFFF. For the rare input
    /// that has such characters, each class is extended by those among them that belong to it.
    /// </summary>
    private Regex For(string input)
    {
        if (!StringFunctions.HasSurrogates(input))
        {
            return Basic();
        }

        Rune[] runes = [.. input.EnumerateRunes().Where(rune => !rune.IsBmp).Distinct()];
        if (supplementary is not { } last || runes.Except(last.Runes).Any())
        {
            supplementary = (runes, Build(runes));
        }

        return supplementary.Value.Regex;
    }

    private Regex Basic()
    {
        basic ??= Cached();
        if (++uses % RegexCache.UsesInStep == 0)
        {
            basic.CountStep();
        }

        return basic.Regex;
    }

    private RegexCache.Entry Cached() => RegexCache.Get((pattern, flags, hasRunAway), () => Build([]));

    private Regex Build(Rune[] runes)
    {
        var translated = new RegexTranslator(pattern, flags, runes).Translate();
        var options = RegexOptions.CultureInvariant | (flags.Contains('i') ? RegexOptions.IgnoreCase : RegexOptions.None);
        try
        {
            return hasRunAway
                ? new(translated, options | RegexOptions.NonBacktracking, LastTimeout)
                : new(translated, options, FirstTimeout);
        }
        catch (NotSupportedException)
        {
            // Back-references and lookarounds need backtracking.
            return new(translated, options, LastTimeout);
        }
    }
}
