using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading.DotNetRdf;

/// <summary>Rewrites N3 with its IRIs resolved and masked, refusing what RDF cannot hold and what nests too deep.</summary>
internal sealed partial class N3Masker
{
    private static readonly SearchValues<byte> WordStops = SearchValues.Create(" \t\r\n#<\"'[](){}?@"u8);

    private readonly TextCursor cursor;
    private readonly KeyBuffer text = new();
    private readonly TermScanner scanner;
    private readonly Stack<char> closers = new();
    private string? baseIri;
    private string? emptyPrefix;
    private string previous = "";
    private bool declaresEmptyPrefix;

    public N3Masker(Stream input, RdfSource source)
    {
        cursor = new(source.Name, input);
        scanner = new(cursor, text);
        baseIri = source.BaseIri;
    }

    public IEnumerable<MaskedLine> Lines()
    {
        if (baseIri is not null)
        {
            // An undeclared ':' stands for <#>.
            emptyPrefix = IriReference.Resolve(baseIri, "#");
            yield return new($"@prefix : <{Mask.Hide(emptyPrefix)}> .\n", TextPosition.Start);
        }

        var line = new StringBuilder();
        while (scanner.NextToken() != TextCursor.End)
        {
            var origin = cursor.LocateToken();
            while (cursor.Peek() is not (' ' or '\t' or '\r' or '\n' or '#' or TextCursor.End))
            {
                cursor.StartToken();
                text.CutTo(0);
                previous = ReadToken();
                line.Append(previous);
            }

            // dotNetRDF wants a prefix on the line of its keyword.
            line.Append(' ');
            if (!Follows("prefix") || scanner.NextToken() == TextCursor.End)
            {
                yield return new(line.Append('\n').ToString(), origin);
                line.Clear();
            }
        }
    }

    [GeneratedRegex(@"\A\^\^:([\w.-]*[\w-])")]
    private static partial Regex DatatypeWithEmptyPrefix();

    private bool Follows(string keyword) =>
        previous == $"@{keyword}" || previous.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    private string ReadToken()
    {
        switch (cursor.Peek())
        {
            case '{' or '}':
                throw cursor.ErrorHere("an N3 formula cannot be stored as RDF");
            case '?':
                throw cursor.ErrorHere("an N3 variable cannot be stored as RDF");
            case '<' when cursor.Peek(1) != '=':
                return ReadIri();
            case '"' or '\'':
                scanner.AppendString();
                return $"\"{Mask.Hide(text.From(0))}\"";
            case '[' or '(' when closers.Count == TurtleParser.DeepestNesting:
                throw cursor.ErrorHere($"brackets and collections are nested more than {TurtleParser.DeepestNesting} deep");
            case '[' or '(':
                closers.Push(cursor.Peek() == '[' ? ']' : ')');
                break;
            case ']' or ')' when !closers.TryPop(out var closer) || closer != cursor.Peek():
                // dotNetRDF skips some stray brackets, so counting them would hide how deep it has gone.
                throw cursor.ErrorHere($"this '{(char)cursor.Peek()}' closes nothing");
        }

        var word = ReadWord();
        declaresEmptyPrefix = word == ":" && Follows("prefix");
        return word is "@forAll" or "@forSome"
            ? throw cursor.ErrorInToken("an N3 variable cannot be stored as RDF")
            : SpellOutDatatype(word);
    }

    /// <summary>dotNetRDF does not take the empty prefix for a datatype.</summary>
    private string SpellOutDatatype(string word) =>
        emptyPrefix is not null && DatatypeWithEmptyPrefix().Match(word) is { Success: true } name
            ? $"^^<{Mask.Hide(emptyPrefix + name.Groups[1].Value)}>{word[name.Length..]}"
            : word;

    private string ReadWord()
    {
        var isPunctuation = cursor.Peek() != '@' && WordStops.Contains((byte)cursor.Peek());
        do
        {
            cursor.Advance(cursor.Peek() == '\\' && cursor.Peek(1) is > ' ' and < 0x80 ? 2 : 1);
        }
        while (!isPunctuation && cursor.Peek() != TextCursor.End && !WordStops.Contains((byte)cursor.Peek()));
        return Encoding.UTF8.GetString(cursor.Token);
    }

    private string ReadIri()
    {
        scanner.AppendIri();
        var iri = Encoding.UTF8.GetString(text.From(0));
        if (!IriReference.IsAbsolute(iri))
        {
            iri = IriReference.Resolve(baseIri ?? throw cursor.ErrorInToken(BaseIri.Missing), iri);
        }

        if (Follows("base"))
        {
            baseIri = iri;
        }
        else if (declaresEmptyPrefix)
        {
            (emptyPrefix, declaresEmptyPrefix) = (iri, false);
        }

        return $"<{Mask.Hide(iri)}>";
    }
}
