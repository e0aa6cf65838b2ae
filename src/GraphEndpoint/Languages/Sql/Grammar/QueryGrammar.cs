using System.Globalization;
using Superpower;
using Superpower.Model;
using static GraphEndpoint.Languages.Sql.Grammar.Terminals;

namespace GraphEndpoint.Languages.Sql.Grammar;

/// <summary>A query and its clauses.</summary>
internal static class QueryGrammar
{
    private static readonly TokenListParser<SqlToken, ExpressionSyntax> Expression = Nested(() => ExpressionGrammar.Expression);

    private static readonly TokenListParser<SqlToken, NameSyntax?> Alias = Expect("AS")
        .IgnoreThen(Matching("a name", token => token.Kind is SqlToken.Word or SqlToken.QuotedName or SqlToken.String).Select(NameOf))
        .Or(Name)
        .Select(NameSyntax? (name) => name)
        .OptionalOrDefault();

    private static readonly TokenListParser<SqlToken, SelectSyntax> Select = SelectClauses();

    private static readonly TokenListParser<SqlToken, UnionSyntax> Union = Expect("UNION")
        .IgnoreThen(Parse.Sequence(Flag("ALL"), Select))
        .Select(parts => new UnionSyntax(parts.Item1, parts.Item2));

    public static TokenListParser<SqlToken, QuerySyntax> Query { get; } = Parse
        .Sequence(Select, Union.Many(), ListAfter("ORDER", SortKey()), Slice())
        .Select(parts => new QuerySyntax(parts.Item1, parts.Item2, parts.Item3, parts.Item4));

    public static TokenListParser<SqlToken, QuerySyntax> Statement { get; } = Parse
        .Sequence(Query, Flag(";"), Matching("the end of the query", token => token.Kind == SqlToken.End))
        .Select(parts => parts.Item1);

    private static TokenListParser<SqlToken, SelectSyntax> SelectClauses()
    {
        var item = Parse.Sequence(Expression.WithText(), Alias)
            .Select(parts => new ItemSyntax(parts.Item1.Value, parts.Item1.Text, parts.Item2));
        var head = Expect("SELECT").IgnoreThen(Parse.Sequence(Expect("ALL").Value(false).Or(Flag("DISTINCT")), item.SeparatedBy(",")));
        var clauses = Parse.Sequence(
            head, Clause("FROM", Sources()), Clause("WHERE", Expression), ListAfter("GROUP", Expression), Clause("HAVING", Expression));
        return clauses.Select(parts =>
        {
            var ((distinct, items), from, where, groupBy, having) = parts;
            return new SelectSyntax(distinct, items, from ?? [], where, groupBy, having);
        });
    }

    private static TokenListParser<SqlToken, SourceSyntax[]> Sources()
    {
        var name = new TokenListParser<SqlToken, NamePartSyntax>(NamePart).SeparatedBy(".");
        var first = Parse.Sequence(name, Alias).Select(parts => new SourceSyntax(parts.Item1, parts.Item2, On: null));
        var isLeft = Expect(",").Or(Expect("JOIN")).Or(Expect("INNER").Or(Expect("CROSS")).ClosedBy("JOIN")).Value(false)
            .Or(Expect("LEFT").IgnoreThen(Flag("OUTER").ClosedBy("JOIN")).Value(true));
        var joined = Parse.Sequence(isLeft, first, Clause("ON", Expression))
            .Select(parts => parts.Item2 with { IsLeft = parts.Item1, On = parts.Item3 });
        return Parse.Sequence(first, joined.Many()).Select(SourceSyntax[] (parts) => [parts.Item1, .. parts.Item2]);
    }

    /// <summary>A file's stem need not be a name, so words, numbers and hyphens that touch are one part.</summary>
    private static TokenListParserResult<SqlToken, NamePartSyntax> NamePart(TokenList<SqlToken> input)
    {
        var next = input.ConsumeToken();
        var first = next.Value;
        var (name, rest) = (NameOf(first), next.Remainder);
        if (first.Kind is SqlToken.QuotedName or SqlToken.String or SqlToken.Iri)
        {
            return TokenListParserResult.Value(new NamePartSyntax(name, first.Kind), input, rest);
        }

        var end = name.Offset;
        rest = input;
        for (; next.Value.Position.Absolute == end && CanBeInName(next.Value); next = rest.ConsumeToken())
        {
            end += next.Value.Span.Length;
            rest = next.Remainder;
        }

        var part = new NamePartSyntax(name with { Text = first.Span.Source![name.Offset..end] }, SqlToken.Word);
        return end == name.Offset || first.Is("-") || (first.Kind == SqlToken.Keyword && end == name.Offset + first.Span.Length)
            ? TokenListParserResult.Empty<SqlToken, NamePartSyntax>(input, [GrammarErrors.ARelation])
            : TokenListParserResult.Value(part, input, rest);
    }

    private static bool CanBeInName(Token<SqlToken> token) =>
        token.Kind is SqlToken.Word or SqlToken.Keyword or SqlToken.Number || token.Is("-");

    private static TokenListParser<SqlToken, T[]> ListAfter<T>(string word, TokenListParser<SqlToken, T> item) =>
        Expect(word).ClosedBy("BY").IgnoreThen(item.SeparatedBy(",")).OptionalOrDefault([]);

    private static TokenListParser<SqlToken, SortKeySyntax> SortKey()
    {
        var descending = Word("DESC", true).Or(Word("ASC", false)).OptionalOrDefault(false);
        var nullsFirst = Word("NULLS", true).IgnoreThen(Word("FIRST", true).Or(Word("LAST", false))).Optional();
        return Parse.Sequence(Expression, descending, nullsFirst).Select(parts => new SortKeySyntax(parts.Item1, parts.Item2, parts.Item3));
    }

    private static TokenListParser<SqlToken, SliceSyntax?> Slice()
    {
        var count = Matching("a whole number", token => token.Kind == SqlToken.Number && token.ToStringValue().All(char.IsAsciiDigit))
            .Select(token => long.TryParse(token.ToStringValue(), CultureInfo.InvariantCulture, out var value) ? value : long.MaxValue);
        var offset = Expect("OFFSET").IgnoreThen(count);

        // A negative limit is no limit.
        var limit = count.Select(long? (value) => value).Or(Expect("-").IgnoreThen(count).Select(long? (value) => value == 0 ? 0 : null));
        return Expect("LIMIT").IgnoreThen(Parse.Sequence(limit, offset.OptionalOrDefault()))
            .Select(SliceSyntax? (parts) => new(parts.Item2, parts.Item1))
            .Or(offset.Select(SliceSyntax? (skipped) => new(skipped, Limit: null)))
            .OptionalOrDefault();
    }
}
