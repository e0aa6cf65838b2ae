namespace GraphEndpoint.Languages.Sparql.Tokens;

/// <summary>The reserved words. Only <c>a</c> is case-sensitive.</summary>
internal static class Keywords
{
    private static readonly Dictionary<string, TokenKind>.AlternateLookup<ReadOnlySpan<char>> Kinds =
        ListAll().GetAlternateLookup<ReadOnlySpan<char>>();

    public static TokenKind KindOf(ReadOnlySpan<char> word)
    {
        if (word is "a")
        {
            return TokenKind.A;
        }

        return Kinds.TryGetValue(word, out var kind) ? kind : TokenKind.UnknownWord;
    }

    private static Dictionary<string, TokenKind> ListAll()
    {
        var kinds = new Dictionary<string, TokenKind>(StringComparer.OrdinalIgnoreCase)
        {
            ["AS"] = TokenKind.As,
            ["ASC"] = TokenKind.Asc,
            ["ASK"] = TokenKind.Ask,
            ["BASE"] = TokenKind.Base,
            ["BIND"] = TokenKind.Bind,
            ["BOUND"] = TokenKind.Bound,
            ["BY"] = TokenKind.By,
            ["CONSTRUCT"] = TokenKind.Construct,
            ["COUNT"] = TokenKind.Count,
            ["DESC"] = TokenKind.Desc,
            ["DESCRIBE"] = TokenKind.Describe,
            ["DISTINCT"] = TokenKind.Distinct,
            ["EXISTS"] = TokenKind.Exists,
            ["FALSE"] = TokenKind.False,
            ["FILTER"] = TokenKind.Filter,
            ["FROM"] = TokenKind.From,
            ["GRAPH"] = TokenKind.Graph,
            ["GROUP"] = TokenKind.Group,
            ["GROUP_CONCAT"] = TokenKind.GroupConcat,
            ["HAVING"] = TokenKind.Having,
            ["IN"] = TokenKind.In,
            ["LIMIT"] = TokenKind.Limit,
            ["MINUS"] = TokenKind.MinusKeyword,
            ["NAMED"] = TokenKind.Named,
            ["NOT"] = TokenKind.Not,
            ["OFFSET"] = TokenKind.Offset,
            ["OPTIONAL"] = TokenKind.Optional,
            ["ORDER"] = TokenKind.Order,
            ["PREFIX"] = TokenKind.Prefix,
            ["REDUCED"] = TokenKind.Reduced,
            ["SELECT"] = TokenKind.Select,
            ["SEPARATOR"] = TokenKind.Separator,
            ["SERVICE"] = TokenKind.Service,
            ["SILENT"] = TokenKind.Silent,
            ["TRUE"] = TokenKind.True,
            ["UNDEF"] = TokenKind.Undef,
            ["UNION"] = TokenKind.Union,
            ["VALUES"] = TokenKind.Values,
            ["WHERE"] = TokenKind.Where,
        };

        Add(BuiltIns.Functions.Keys, TokenKind.BuiltIn);
        Add(BuiltIns.Aggregates.Keys, TokenKind.Aggregate);
        Add(["INSERT", "DELETE", "WITH", "LOAD", "CLEAR", "CREATE", "DROP", "COPY", "MOVE", "ADD"], TokenKind.UpdateKeyword);
        return kinds;

        void Add(IEnumerable<string> words, TokenKind kind)
        {
            foreach (var word in words)
            {
                kinds.TryAdd(word, kind);
            }
        }
    }
}
