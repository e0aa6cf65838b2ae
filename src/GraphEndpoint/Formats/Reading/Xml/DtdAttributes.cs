using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace GraphEndpoint.Formats.Reading.Xml;

/// <summary>Finds the attribute types of a DTD, which XmlReader keeps to itself.</summary>
/// <remarks>The reader has been through the same text, so it is well-formed and its parameter entities expand within bounds.</remarks>
internal sealed partial class DtdAttributes(FolderResolver resolver)
{
    private const int DeepestEntity = 100;

    private readonly Dictionary<string, (string? Text, Uri? Place)> entities = [];
    private readonly List<string> declaration = [];
    private readonly Dictionary<string, AttributeRole> roles = [];
    private int depth;

    /// <summary>The roles, by "element@name".</summary>
    public Dictionary<string, AttributeRole> Read(string internalSubset, string? systemId)
    {
        // The first declaration of anything is the one that counts.
        Scan(internalSubset, place: null);
        if (!string.IsNullOrEmpty(systemId))
        {
            var place = resolver.ResolveUri(null, systemId);
            Scan(TextAt(place), place);
        }

        return roles;
    }

    /// <summary>The offset behind the end of a section to ignore, in which only the brackets of other sections count.</summary>
    private static int SkipSection(string text, int offset)
    {
        var open = 1;
        for (var bracket = SectionBracket().Match(text, offset); bracket.Success; bracket = bracket.NextMatch())
        {
            open += bracket.Value[0] == '<' ? 1 : -1;
            if (open == 0)
            {
                return bracket.Index + bracket.Length;
            }
        }

        return text.Length;
    }

    [GeneratedRegex(
        """(?<skip><!--.*?-->|<\?.*?\?>|\]\]>)|<!\[|<!\w+|"[^"]*"|'[^']*'|%[^\s%;]+;|[^\s"'()\[\]<>%]+|\S""", RegexOptions.Singleline)]
    private static partial Regex Token();

    [GeneratedRegex(@"<!\[|\]\]>")]
    private static partial Regex SectionBracket();

    [GeneratedRegex(@"%[^\s%;]+;|&#(?<decimal>[0-9]+);|&#x(?<hex>[0-9a-fA-F]+);")]
    private static partial Regex Reference();

    private void Scan(string text, Uri? place)
    {
        for (var offset = 0; Token().Match(text, offset) is { Success: true } token;)
        {
            offset = token.Index + token.Length;
            switch (token.Value)
            {
                case var _ when token.Groups["skip"].Success:
                    break;
                case ['%', _, .., ';'] reference:
                    Expand(reference, (replacement, itsPlace) => Scan(replacement, itsPlace ?? place));
                    break;
                case "[":
                    offset = declaration is [.., "IGNORE"] ? SkipSection(text, offset) : offset;
                    declaration.Clear();
                    break;
                case ">":
                    Declare(place);
                    declaration.Clear();
                    break;
                default:
                    declaration.Add(token.Value);
                    break;
            }
        }
    }

    private void Expand(string reference, Action<string, Uri?> use)
    {
        if (++depth > DeepestEntity)
        {
            throw new XmlException($"parameter entities are nested more than {DeepestEntity} deep");
        }

        if (entities.TryGetValue(reference[1..^1], out var entity))
        {
            use(entity.Text ?? TextAt(entity.Place!), entity.Place);
        }

        depth--;
    }

    private string TextAt(Uri place) => XmlInput.Decode(resolver.ReadPartOfDtd(place));

    private void Declare(Uri? place)
    {
        switch (declaration)
        {
            case ["<!ENTITY", "%", var name, ['"' or '\'', .. var value, _]]:
                entities.TryAdd(name, (ReplacementOf(value), null));
                break;
            case ["<!ENTITY", "%", var name, "SYSTEM" or "PUBLIC", .., ['"' or '\'', .. var systemId, _]]:
                entities.TryAdd(name, (null, resolver.ResolveUri(place, systemId)));
                break;
            case ["<!ATTLIST", var element, ..]:
                DeclareAttributes(element);
                break;
        }
    }

    private string ReplacementOf(string value) => Reference().Replace(value, reference =>
    {
        var text = "";
        if (reference.Value[0] == '%')
        {
            Expand(reference.Value, (replacement, _) => text = ReplacementOf(replacement));
            return text;
        }

        var (digits, style) = reference.Groups["hex"] is { Success: true } hex
            ? (hex.Value, NumberStyles.HexNumber)
            : (reference.Groups["decimal"].Value, NumberStyles.None);
        return int.TryParse(digits, style, CultureInfo.InvariantCulture, out var code) && Rune.IsValid(code)
            ? char.ConvertFromUtf32(code)
            : text;
    });

    /// <summary>Each attribute is a name, a type and a default, which ends in a literal, #REQUIRED or #IMPLIED.</summary>
    private void DeclareAttributes(string element)
    {
        for (var start = 2; start + 1 < declaration.Count;)
        {
            roles.TryAdd($"{element}@{declaration[start]}", declaration[start + 1] switch
            {
                "ID" => AttributeRole.Id,
                "IDREF" or "IDREFS" => AttributeRole.Reference,
                _ => AttributeRole.Ordinary,
            });
            var end = declaration.FindIndex(start, token => token is "#REQUIRED" or "#IMPLIED" or ['"' or '\'', ..]);
            start = end < 0 ? declaration.Count : end + 1;
        }
    }
}
