namespace GraphEndpoint.Languages.Sparql.Tokens;

/// <summary>The terminals of the grammar.</summary>
internal enum TokenKind : byte
{
    /// <summary>Ends the tokens of a text that has no lexical fault.</summary>
    End,

    /// <summary>Ends the tokens at a lexical fault. No rule accepts it, so an earlier fault is still reported first.</summary>
    Fault,

    /// <summary>A word that is no keyword. No rule accepts it.</summary>
    UnknownWord,

    IriRef,
    PrefixedName,
    BlankNodeLabel,
    Variable,
    String,
    LanguageTag,
    Integer,

    /// <summary>A decimal or a double without a sign.</summary>
    Fraction,
    SignedNumber,

    OpenBrace,
    CloseBrace,
    OpenParenthesis,
    CloseParenthesis,
    OpenBracket,
    CloseBracket,
    Dot,
    Comma,
    Semicolon,
    Star,
    Slash,
    Plus,
    Minus,
    Question,
    Bang,
    Caret,
    DoubleCaret,
    Bar,
    DoubleBar,
    DoubleAmpersand,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,

    A,
    As,
    Asc,
    Ask,
    Base,
    Bind,
    Bound,
    By,
    Construct,
    Count,
    Desc,
    Describe,
    Distinct,
    Exists,
    False,
    Filter,
    From,
    Graph,
    Group,
    GroupConcat,
    Having,
    In,
    Limit,
    MinusKeyword,
    Named,
    Not,
    Offset,
    Optional,
    Order,
    Prefix,
    Reduced,
    Select,
    Separator,
    Service,
    Silent,
    True,
    Undef,
    Union,
    Values,
    Where,

    /// <summary>The name of a built-in function whose arguments are plain expressions.</summary>
    BuiltIn,

    /// <summary>The name of an aggregate whose argument is one plain expression.</summary>
    Aggregate,

    /// <summary>A keyword that begins an update.</summary>
    UpdateKeyword,
}
