using GraphEndpoint.Languages.Sparql.Grammar;
using GraphEndpoint.Languages.Sparql.Lowering;
using GraphEndpoint.Languages.Sparql.Tokens;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Languages.Sparql;

/// <summary>Parses a SPARQL 1.1 query and lowers it to the query graph. Any number of threads may do so at once.</summary>
internal static class SparqlParser
{
    public const int DefaultMaxNesting = 128;

    /// <summary>Every later stage must be able to recurse over what the parser accepts, on an ordinary thread.</summary>
    public const int HighestMaxNesting = 512;

    /// <summary>Several times what the deepest nesting that the tokenizer lets through needs.</summary>
    private const int LargeStackSize = 64 << 20;

    /// <param name="text">The query.</param>
    /// <param name="baseIri">What relative IRIs resolve against until a BASE. Without a base they stay as written.</param>
    /// <param name="sourceName">What errors call the text, such as the name of its file.</param>
    /// <param name="maxNesting">How deep brackets may nest.</param>
    /// <exception cref="SyntaxException">The query breaks the grammar, or a rule such as those on scopes.</exception>
    public static QueryModel Parse(string text, string? baseIri = null, string sourceName = "query", int maxNesting = DefaultMaxNesting)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(maxNesting, HighestMaxNesting);
        var source = new SourceText(text, sourceName);
        try
        {
            return Parse(source, baseIri, maxNesting);
        }
        catch (InsufficientExecutionStackException)
        {
            // Whether a query is accepted must not depend on how much stack the caller has left.
            return ParseOnLargeStack(source, baseIri, maxNesting);
        }
    }

    private static QueryModel Parse(SourceText source, string? baseIri, int maxNesting)
    {
        var (tokens, lexicalFault) = SparqlTokenizer.Tokenize(source.Text, maxNesting);
        var syntax = QueryGrammar.Query(tokens);
        return syntax.HasValue
            ? QueryLowering.Lower(syntax.Value, new LoweringContext(source, baseIri))
            : throw GrammarErrors.Describe(syntax, source, lexicalFault);
    }

    private static QueryModel ParseOnLargeStack(SourceText source, string? baseIri, int maxNesting)
    {
        var parsing = new Task<QueryModel>(() => Parse(source, baseIri, maxNesting));
        var thread = new Thread(() => parsing.RunSynchronously(TaskScheduler.Default), LargeStackSize) { IsBackground = true };
        thread.Start();
        thread.Join();
        return parsing.GetAwaiter().GetResult();
    }
}
