namespace GraphEndpoint.Languages;

internal enum QueryLanguage
{
    Sparql,
    Sql,
}

internal static class QueryLanguages
{
    public static QueryLanguage OfFile(string path) =>
        path.EndsWith(".sql", StringComparison.OrdinalIgnoreCase) ? QueryLanguage.Sql : QueryLanguage.Sparql;
}
