using GraphEndpoint.Languages.Sql.Catalog;
using GraphEndpoint.Languages.Sql.Grammar;
using GraphEndpoint.Languages.Sql.Lowering;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sql;

/// <summary>Parses a SQL query and lowers it to the query graph. Any number of threads may do so at once.</summary>
internal static class SqlParser
{
    /// <param name="text">The query.</param>
    /// <param name="catalog">The data that the query will run on. The graph is right for no other.</param>
    /// <param name="sourceName">What errors call the text, such as the name of its file.</param>
    /// <param name="maxNesting">How deep parentheses and CASE may nest.</param>
    /// <param name="externals">Parameters.</param>
    /// <exception cref="SyntaxException">The query breaks the grammar, or names something that does not exist.</exception>
    public static QueryModel Parse(string text, DataCatalog catalog, string sourceName, int maxNesting, Externals? externals = null)
    {
        var source = new SqlSource(text.StartsWith('\uFEFF') ? text[1..] : text, sourceName);
        var tokens = new SqlTokenizer(source).Tokenize(maxNesting);
        return ParserStack.Run(() =>
        {
            var syntax = QueryGrammar.Statement(tokens);
            return syntax.HasValue
                ? QueryLowering.Lower(syntax.Value, new SqlContext(source, catalog, externals ?? Externals.None))
                : throw GrammarErrors.Describe(syntax, source);
        });
    }
}
