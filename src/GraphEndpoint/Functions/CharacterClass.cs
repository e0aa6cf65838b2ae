using System.Globalization;
using System.Text;

namespace GraphEndpoint.Functions;

/// <summary>A set of characters in a regular expression of XPath.</summary>
/// <param name="Members">What stands between the brackets of a .NET class for the members up to U+FFFF.</param>
/// <param name="Contains">The test for the characters beyond.</param>
internal sealed record CharacterClass(string Members, Func<Rune, bool> Contains)
{
    /// <summary>The abbreviations of <see cref="UnicodeCategory"/>, in its order.</summary>
    private static readonly string[] Categories =
        "Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Zs Zl Zp Cc Cf Cs Co Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So Cn".Split(' ');

    private static readonly (int First, int Last)[] Spaces = [('\t', '\n'), ('\r', '\r'), (' ', ' ')];

    // NameStartChar and NameChar of XML 1.0.
    private static readonly (int First, int Last)[] NameStarts =
    [
        (':', ':'), ('A', 'Z'), ('_', '_'), ('a', 'z'), (0xC0, 0xD6), (0xD8, 0xF6), (0xF8, 0x2FF), (0x370, 0x37D),
        (0x37F, 0x1FFF), (0x200C, 0x200D), (0x2070, 0x218F), (0x2C00, 0x2FEF), (0x3001, 0xD7FF), (0xF900, 0xFDCF),
        (0xFDF0, 0xFFFD), (0x10000, 0xEFFFF),
    ];

    private static readonly (int First, int Last)[] NameParts =
        [.. NameStarts, ('-', '.'), ('0', '9'), (0xB7, 0xB7), (0x300, 0x36F), (0x203F, 0x2040)];

    public static CharacterClass Any { get; } = Range(0, 0x10FFFF);

    public static CharacterClass AnyButNewline { get; } = new(@"^\n\r", _ => true);

    /// <summary>A range that lies wholly beyond U+FFFF leaves a lone surrogate as its member, which nothing matches.</summary>
    public static CharacterClass Range(int first, int last) => new(
        first > char.MaxValue ? @"\uD800-\uD800" : $@"\u{first:X4}-\u{Math.Min(last, char.MaxValue):X4}",
        rune => rune.Value >= first && rune.Value <= last);

    /// <summary>A general category or a block. The framework refuses the names it does not know.</summary>
    public static CharacterClass Property(string name, bool isNegated) => new(
        $@"\{(isNegated ? 'P' : 'p')}{{{name}}}",
        rune => Categories[(int)Rune.GetUnicodeCategory(rune)].StartsWith(name, StringComparison.Ordinal) != isNegated);

    /// <summary>The class that a backslash and this letter stand for, if any.</summary>
    public static CharacterClass? OfEscape(int letter) => letter switch
    {
        's' or 'S' => OfRanges(Spaces, letter == 'S'),
        'i' or 'I' => OfRanges(NameStarts, letter == 'I'),
        'c' or 'C' => OfRanges(NameParts, letter == 'C'),
        'd' or 'D' => Property("Nd", letter == 'D'),
        'w' => OfCategories("L", "M", "N", "S"),
        'W' => OfCategories("P", "Z", "C"),
        _ => null,
    };

    public static CharacterClass Union(List<CharacterClass> parts) =>
        new(string.Concat(parts.Select(part => part.Members)), rune => parts.Exists(part => part.Contains(rune)));

    public CharacterClass Negate() => new("^" + Members, rune => !Contains(rune));

    public CharacterClass Except(CharacterClass other) =>
        new($"{Members}-[{other.Members}]", rune => Contains(rune) && !other.Contains(rune));

    private static CharacterClass OfCategories(params string[] names) =>
        Union([.. names.Select(name => Property(name, isNegated: false))]);

    private static CharacterClass OfRanges((int First, int Last)[] ranges, bool isNegated) =>
        Union([.. (isNegated ? Gaps(ranges) : ranges).Select(range => Range(range.First, range.Last))]);

    private static IEnumerable<(int First, int Last)> Gaps((int First, int Last)[] ranges)
    {
        var next = 0;
        foreach (var (first, last) in ranges.Order())
        {
            if (first > next)
            {
                yield return (next, first - 1);
            }

            next = last + 1;
        }

        yield return (next, 0x10FFFF);
    }
}
