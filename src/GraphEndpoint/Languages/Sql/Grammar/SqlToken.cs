namespace GraphEndpoint.Languages.Sql.Grammar;

internal enum SqlToken
{
    End,

    /// <summary>A reserved word. Next to a dot or after AS, it is a <see cref="Word"/> instead.</summary>
    Keyword,
    Word,
    QuotedName,
    String,
    Number,
    Iri,
    Parameter,
    Sign,
}
