namespace GraphEndpoint.Languages;

internal enum QueryLanguage
{
    Sparql,
    Sql,
}
