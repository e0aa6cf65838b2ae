using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace GraphEndpoint.Functions;

/// <summary>Rewrites a regular expression of XPath for .NET. An invalid one is a <see cref="FormatException"/>.</summary>
/// <param name="pattern">The expression.</param>
/// <param name="flags">All but "i" are applied here.</param>
/// <param name="supplementary">The characters beyond U+FFFF that the input may contain.</param>
internal sealed class RegexTranslator(string pattern, string flags, Rune[] supplementary)
{
    private const int MaxDepth = 100;
    private const int End = -1;
    private const string IgnoreCase = "(?i)";

    /// <summary>What may follow the bracket of a group that captures nothing. XPath has the first; other engines have all.</summary>
    private static readonly string[] OtherOpenings = ["?:", "?=", "?!", "?<=", "?<!", "?i:"];

    private readonly StringBuilder output = new();
    private readonly bool ignoresWhitespace = flags.Contains('x') && !flags.Contains('q');
    private readonly HashSet<int> closedGroups = [];
    private int position;
    private int groupCount;
    private int classDepth;

    /// <summary>Reads one digit, and further ones as long as there is such a group.</summary>
    public static int ReadGroupNumber(ReadOnlySpan<char> text, int groupCount, out int length)
    {
        var number = text[0] - '0';
        for (length = 1; length < text.Length && char.IsAsciiDigit(text[length]); length++)
        {
            var longer = (number * 10) + text[length] - '0';
            if (longer > Math.Max(groupCount, 9))
            {
                break;
            }

            number = longer;
        }

        return number;
    }

    public string Translate()
    {
        if (flags.Contains('q'))
        {
            while (Peek() != End)
            {
                WriteCharacter(Next());
            }
        }
        else
        {
            if (IsAt(IgnoreCase))
            {
                output.Append(IgnoreCase);
                position += IgnoreCase.Length;
            }

            TranslateBranches(depth: 0);
            Require(Peek() == End);
        }

        return output.ToString();
    }

    private static bool IsDigit(int character) => character is >= '0' and <= '9';

    private void TranslateBranches(int depth)
    {
        Require(depth <= MaxDepth);
        while (Peek() is not (End or ')'))
        {
            if (Accept('|'))
            {
                output.Append('|');
            }
            else
            {
                TranslateAtom(depth);
                TranslateQuantifier();
            }
        }
    }

    private void TranslateAtom(int depth)
    {
        var character = Next();
        Require(character is not ('?' or '*' or '+' or '{' or '}' or ']'));
        switch (character)
        {
            case '(':
                TranslateGroup(depth);
                break;
            case '[':
                Write(ReadClass());
                break;
            case '.':
                Write(flags.Contains('s') ? CharacterClass.Any : CharacterClass.AnyButNewline);
                break;

            // A final newline ends the last line; it does not start another.
            case '^':
                output.Append(flags.Contains('m') ? @"(?:\A|(?<=\n)(?!\z))" : @"(?:\A)");
                break;
            case '$':
                output.Append(flags.Contains('m') ? @"(?:(?=\n)|\z(?<!\n))" : @"(?:\z)");
                break;
            case '\\':
                TranslateEscape();
                break;
            default:
                WriteCharacter(character);
                break;
        }
    }

    private void TranslateGroup(int depth)
    {
        var opening = Array.Find(OtherOpenings, IsAt) ?? "";
        position += opening.Length;
        var number = opening.Length == 0 ? ++groupCount : 0;
        output.Append('(').Append(opening);
        TranslateBranches(depth + 1);
        Require(Accept(')'));
        output.Append(')');
        closedGroups.Add(number);
    }

    private void TranslateEscape()
    {
        if (IsDigit(Peek()))
        {
            var group = ReadGroupNumber(pattern.AsSpan(position), groupCount, out var length);
            Require(Peek() != '0' && closedGroups.Contains(group));
            position += length;

            // A group that took no part matches the empty string, whereas in .NET it would fail.
            output.Append(CultureInfo.InvariantCulture, $@"(?({group})\k<{group}>|)");
        }
        else if (Peek() is 'b' or 'B')
        {
            output.Append('\\').Append((char)Next());
        }
        else if (ReadClassEscape() is { } members)
        {
            // The flag "i" leaves categories alone.
            output.Append("(?-i:");
            Write(members);
            output.Append(')');
        }
        else
        {
            WriteCharacter(ReadEscapedCharacter());
        }
    }

    private void TranslateQuantifier()
    {
        if (Peek() is '?' or '*' or '+')
        {
            output.Append((char)Next());
        }
        else if (Accept('{'))
        {
            var minimum = ReadWhile(IsDigit);
            var maximum = Accept(',') ? ReadWhile(IsDigit) : minimum;
            Require(minimum.Length > 0 && Accept('}'));
            output.Append('{').Append(minimum).Append(',').Append(maximum).Append('}');
        }
        else
        {
            return;
        }

        output.Append(Accept('?') ? "?" : "");
    }

    /// <summary>Reads from after the opening bracket to after the closing one.</summary>
    private CharacterClass ReadClass()
    {
        Require(++classDepth <= MaxDepth);
        var isNegated = Accept('^');
        List<CharacterClass> parts = [];
        do
        {
            parts.Add(ReadClassPart());
        }
        while (Peek() != ']' && !IsAt("-["));

        var members = isNegated ? CharacterClass.Union(parts).Negate() : CharacterClass.Union(parts);
        if (Accept('-') && Accept('['))
        {
            members = members.Except(ReadClass());
        }

        Require(Accept(']'));
        classDepth--;
        return members;
    }

    private CharacterClass ReadClassPart()
    {
        var isEscaped = Accept('\\');
        if (isEscaped && ReadClassEscape() is { } members)
        {
            return members;
        }

        var first = ReadClassCharacter(isEscaped);
        var last = !IsAt("-[") && !IsAt("-]") && Accept('-') ? ReadClassCharacter(Accept('\\')) : first;
        Require(first <= last);
        return CharacterClass.Range(first, last);
    }

    private int ReadClassCharacter(bool isEscaped)
    {
        Require(isEscaped || Peek() is not ('[' or ']'));
        return isEscaped ? ReadEscapedCharacter() : Next();
    }

    private CharacterClass? ReadClassEscape()
    {
        if (Peek() is 'p' or 'P')
        {
            var isNegated = Next() == 'P';
            Require(Accept('{'));
            var name = ReadWhile(character => character is >= 'a' and <= 'z' or >= 'A' and <= 'Z' or '-' || IsDigit(character));
            Require(Accept('}'));
            return CharacterClass.Property(name, isNegated);
        }

        var members = CharacterClass.OfEscape(Peek());
        position += members is null ? 0 : 1;
        return members;
    }

    private int ReadEscapedCharacter()
    {
        var character = Next();
        Require(character is 'n' or 'r' or 't' || (character < 128 && !char.IsAsciiLetterOrDigit((char)character)));
        return character switch
        {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            _ => character,
        };
    }

    private void WriteCharacter(int character)
    {
        if (character > char.MaxValue)
        {
            Write(CharacterClass.Range(character, character));
        }
        else
        {
            output.Append(Regex.Escape(((char)character).ToString()));
        }
    }

    private void Write(CharacterClass members)
    {
        if (supplementary.Length == 0)
        {
            output.Append('[').Append(members.Members).Append(']');
            return;
        }

        output.Append(@"(?:(?!\p{Cs})[").Append(members.Members).Append(']');
        foreach (var rune in supplementary)
        {
            Rune[] variants = flags.Contains('i') ? [rune, Rune.ToUpperInvariant(rune), Rune.ToLowerInvariant(rune)] : [rune];
            if (variants.Any(members.Contains))
            {
                output.Append('|').Append(rune.ToString());
            }
        }

        output.Append(')');
    }

    private string ReadWhile(Func<int, bool> test)
    {
        var text = new StringBuilder();
        while (test(Peek()))
        {
            text.Append((char)Next());
        }

        return text.ToString();
    }

    private int Peek()
    {
        while (ignoresWhitespace && classDepth == 0 && pattern.AsSpan(position) is [' ' or '\t' or '\n' or '\r', ..])
        {
            position++;
        }

        if (position == pattern.Length)
        {
            return End;
        }

        return char.IsSurrogatePair(pattern, position) ? char.ConvertToUtf32(pattern, position) : pattern[position];
    }

    private int Next()
    {
        var character = Peek();
        Require(character != End);
        position += character > char.MaxValue ? 2 : 1;
        return character;
    }

    private bool Accept(char expected)
    {
        var isThere = Peek() == expected;
        position += isThere ? 1 : 0;
        return isThere;
    }

    private bool IsAt(string text) => pattern.AsSpan(position).StartsWith(text, StringComparison.Ordinal);

    private void Require(bool condition)
    {
        if (!condition)
        {
            throw new FormatException($"The regular expression is invalid at character {position + 1}.");
        }
    }
}
