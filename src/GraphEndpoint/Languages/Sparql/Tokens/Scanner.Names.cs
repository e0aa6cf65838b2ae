namespace GraphEndpoint.Languages.Sparql.Tokens;

/// <content>Variables, blank node labels, prefixed names and keywords.</content>
internal sealed partial class Scanner
{
    /// <summary>No prefix starts before here. Without this, <c>true-true-true…</c> would be read again for each word.</summary>
    private int noPrefixBefore;

    private TokenKind ReadVariable()
    {
        Position++;
        while (Characters.ContinuesVariable(Peek()))
        {
            Position++;
        }

        return TokenKind.Variable;
    }

    private TokenKind ReadBlankNodeLabel()
    {
        Position += 2;
        return Characters.StartsName(Peek())
            ? Take(LengthOfDottedName(), TokenKind.BlankNodeLabel)
            : Fail("expected the label of a blank node after '_:'");
    }

    private TokenKind ReadPrefixedNameOrWord()
    {
        if (Position >= noPrefixBefore)
        {
            var length = LengthOfDottedName();
            if (Peek(length) == ':')
            {
                Position += length;
                return ReadLocalName();
            }

            noPrefixBefore = Position + length;
        }

        return ReadWord();
    }

    private TokenKind ReadWord()
    {
        var length = 1;
        while (Characters.ContinuesVariable(Peek(length)))
        {
            length++;
        }

        var word = text.AsSpan(Position, length);
        var kind = Keywords.KindOf(word);
        if (kind != TokenKind.UnknownWord)
        {
            return Take(length, kind);
        }

        // A keyword needs no space before a number, as in LIMIT10.
        var letters = word.TrimEnd("0123456789");
        kind = Keywords.KindOf(letters);
        return Take(kind == TokenKind.UnknownWord ? length : letters.Length, kind);
    }

    /// <summary>Dots may be inside a prefix or a label, but not at its end.</summary>
    private int LengthOfDottedName()
    {
        var length = 1;
        for (var ahead = 1; Characters.ContinuesName(Peek(ahead)) || Peek(ahead) == '.'; ahead++)
        {
            length = Peek(ahead) == '.' ? length : ahead + 1;
        }

        return length;
    }

    /// <summary>Reads the colon and what follows it.</summary>
    private TokenKind ReadLocalName()
    {
        var end = ++Position;
        for (var length = LengthOfLocalPart(isFirst: true); length > 0; length = LengthOfLocalPart(isFirst: false))
        {
            end = Peek() == '.' ? end : Position + length;
            Position += length;
        }

        Position = end;
        return TokenKind.PrefixedName;
    }

    private int LengthOfLocalPart(bool isFirst) => Peek() switch
    {
        ':' => 1,
        '.' => isFirst ? 0 : 1,
        '%' => char.IsAsciiHexDigit(Peek(1)) && char.IsAsciiHexDigit(Peek(2)) ? 3 : 0,
        '\\' => Characters.IsEscapableInName(Peek(1)) ? 2 : 0,
        var other => (isFirst ? Characters.StartsName(other) : Characters.ContinuesName(other)) ? 1 : 0,
    };
}
