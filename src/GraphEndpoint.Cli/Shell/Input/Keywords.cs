namespace GraphEndpoint.Cli.Shell.Input;

/// <summary>The words, in capitals, that tell where a statement starts and ends.</summary>
internal static class Keywords
{
    public static bool IsCommand(string word) => word is "LOADXML" or "LOADRDF" or "LISTGRAPHS" or "DELETEGRAPH"
        or "SETDEBUG" or "SETFORMAT" or "SETLANGUAGE" or "SETMAXROWS" or "SETTIMING" or "HELP" or "EXIT" or "QUIT";

    public static bool IsDeclaration(string word) => word is "PREFIX" or "BASE";

    public static bool StartsQuery(string word) => word is "SELECT" or "ASK" or "CONSTRUCT" or "DESCRIBE";

    public static bool StartsUpdate(string word) =>
        word is "INSERT" or "DELETE" or "WITH" or "LOAD" or "CLEAR" or "CREATE" or "DROP" or "COPY" or "MOVE" or "ADD";

    public static bool StartsRequest(string word) => StartsQuery(word) || StartsUpdate(word) || IsDeclaration(word) || word == "EXPLAIN";

    /// <summary>Whether it can go on with a statement that would be whole without it.</summary>
    public static bool StartsClause(string word) => word is "FROM" or "WHERE" or "GROUP" or "HAVING" or "ORDER" or "LIMIT" or "OFFSET"
        or "VALUES" or "INTO" or "JOIN" or "LEFT" or "INNER" or "CROSS" or "ON" or "AND" or "OR" or "UNION" or "{" or "," or ";";

    /// <summary>Whether no statement can end with it.</summary>
    public static bool NeedsMore(string word) => StartsClause(word)
        || word is "AS" or "BY" or "NOT" or "IN" or "IS" or "LIKE" or "BETWEEN" or "OUTER" or "TO" or "GRAPH" or "SILENT"
            or "=" or "<" or ">" or "<>" or "+" or "-" or "/" or "|";
}
