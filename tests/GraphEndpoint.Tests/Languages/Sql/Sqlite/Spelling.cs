using System.Globalization;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests.Languages.Sql.Sqlite;

/// <summary>Values as constants of SQL.</summary>
internal static class Spelling
{
    /// <summary>Fractions keep nine digits, since SQLite computes in doubles and we in decimals.</summary>
    public static string Of(object? value, string quote = "'") => value switch
    {
        null => "NULL",
        Iri iri => $"<{iri.Value}>",
        string text => quote + text.Replace(quote, quote + quote) + quote,
        double fraction => (fraction + 0).ToString("0.0########", CultureInfo.InvariantCulture),
        long number => number.ToString(CultureInfo.InvariantCulture),
        _ => $"{value}",
    };

    public static string OfTerm(Term? term) => Of(term switch
    {
        Literal { Datatype: Xsd.String } text => text.LexicalForm,
        Literal { Datatype: Xsd.Boolean } truth => truth == Literal.True ? 1L : 0L,
        Literal { Datatype: Xsd.Integer } number => long.Parse(number.LexicalForm, CultureInfo.InvariantCulture),
        Literal { Datatype: Xsd.Decimal or Xsd.Double } fraction => double.Parse(fraction.LexicalForm, CultureInfo.InvariantCulture),
        _ => term,
    });
}
