using System.Globalization;
using System.Text;

namespace GraphEndpoint.Terms;

/// <summary>An RDF term as an object, for queries and tests. Bulk data travels as <see cref="TermKey"/>s and ids.</summary>
/// <remarks>Equality is RDF term equality, and <c>ToString</c> gives the N-Triples form.</remarks>
internal abstract record Term;

/// <summary>An IRI, exactly as written. It never passes through <see cref="Uri"/>, which would change it.</summary>
internal sealed record Iri(string Value) : Term
{
    public override string ToString() => $"<{Value}>";
}

internal sealed record BlankNode(string Label) : Term
{
    public override string ToString() => $"_:{Label}";
}

internal sealed record Literal : Term
{
    public static readonly Literal True = new("true", Xsd.Boolean);
    public static readonly Literal False = new("false", Xsd.Boolean);

    public Literal(string lexicalForm, string datatype = Xsd.String)
    {
        LexicalForm = lexicalForm;
        Datatype = datatype;
    }

    public string LexicalForm { get; }

    public string Datatype { get; }

    /// <summary>The language tag in lower case, since tags that differ in case are the same tag.</summary>
    public string? Language { get; private init; }

    public static Literal WithLanguage(string lexicalForm, string language) =>
        new(lexicalForm, Rdf.LangString) { Language = language.ToLowerInvariant() };

    public static Literal Of(bool value) => value ? True : False;

    public static Literal Of(long value) => new(value.ToString(CultureInfo.InvariantCulture), Xsd.Integer);

    public static string Quote(string text) => new StringBuilder(text)
        .Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\n", "\\n").Replace("\r", "\\r").Replace("\t", "\\t")
        .Insert(0, '"').Append('"').ToString();

    public override string ToString()
    {
        if (Language is not null)
        {
            return $"{Quote(LexicalForm)}@{Language}";
        }

        return Datatype == Xsd.String ? Quote(LexicalForm) : $"{Quote(LexicalForm)}^^<{Datatype}>";
    }
}

/// <summary>A statement; <paramref name="Graph"/> is null in the default graph.</summary>
internal sealed record Quad(Term Subject, Term Predicate, Term Object, Term? Graph = null)
{
    public override string ToString() =>
        Graph is null ? $"{Subject} {Predicate} {Object} ." : $"{Subject} {Predicate} {Object} {Graph} .";
}
