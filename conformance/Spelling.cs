using System.Globalization;
using System.Text.RegularExpressions;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Conformance;

/// <summary>Gives each number one spelling, without any of the engine's code for numbers.</summary>
internal static partial class Spelling
{
    /// <summary>Keeps the datatype and the value. Any other term, or an ill-formed number, stays as it is.</summary>
    public static Term? Normalize(Term? term)
    {
        if (term is not Literal literal || Numeral().Match(literal.LexicalForm) is not { Success: true } numeral)
        {
            return term;
        }

        var culture = CultureInfo.InvariantCulture;
        var text = literal.Datatype switch
        {
            Xsd.Double => double.Parse(numeral.Value, culture).ToString("R", culture),
            Xsd.Float => float.Parse(numeral.Value, culture).ToString("R", culture),
            Xsd.Decimal when !numeral.Groups["exponent"].Success => Exact(numeral),
            Xsd.Integer when !numeral.Groups["exponent"].Success && !numeral.Groups["fraction"].Success => Exact(numeral),
            _ => null,
        };
        return text is null ? term : new Literal(text, literal.Datatype);
    }

    private static string Exact(Match numeral)
    {
        var whole = numeral.Groups["whole"].Value.TrimStart('0').PadLeft(1, '0');
        var digits = $"{whole}.{numeral.Groups["fraction"].Value.TrimEnd('0')}".TrimEnd('.');
        return numeral.Value[0] == '-' && digits != "0" ? "-" + digits : digits;
    }

    [GeneratedRegex(@"^[+-]?(?=\.?[0-9])(?<whole>[0-9]*)(\.(?<fraction>[0-9]*))?(?<exponent>[eE][+-]?[0-9]+)?\z")]
    private static partial Regex Numeral();
}
