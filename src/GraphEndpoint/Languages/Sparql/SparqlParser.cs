using GraphEndpoint.Languages.Sparql.Grammar;
using GraphEndpoint.Languages.Sparql.Lowering;
using GraphEndpoint.Languages.Sparql.Tokens;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sparql;

/// <summary>Parses a SPARQL 1.1 query and lowers it to the query graph. Any number of threads may do so at once.</summary>
internal static class SparqlParser
{
    /// <param name="text">The query.</param>
    /// <param name="baseIri">What relative IRIs resolve against until a BASE. Without a base they stay as written.</param>
    /// <param name="sourceName">What errors call the text, such as the name of its file.</param>
    /// <exception cref="SyntaxException">The query breaks the grammar, or a rule of the standard such as those on scopes.</exception>
    public static QueryModel Parse(string text, string? baseIri = null, string sourceName = "query")
    {
        var source = new SourceText(text, sourceName);
        var (tokens, lexicalFault) = SparqlTokenizer.Tokenize(source.Text);
        try
        {
            var syntax = QueryGrammar.Query(tokens);
            return syntax.HasValue
                ? QueryLowering.Lower(syntax.Value, new LoweringContext(source, baseIri))
                : throw GrammarErrors.Describe(syntax, source, lexicalFault);
        }
        catch (InsufficientExecutionStackException)
        {
            throw source.ErrorAt(0, "the query is nested too deeply");
        }
    }
}
