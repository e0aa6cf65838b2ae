using GraphEndpoint.Cli.Shell.Input;
using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Cli.Shell;

/// <summary>The prefixes and the base that earlier statements have declared.</summary>
internal sealed class Declarations(string? baseIri)
{
    private readonly Dictionary<string, string> namespaces = [];

    public string? BaseIri { get; private set; } = baseIri;

    /// <summary>Declares all the prefixes, on one line.</summary>
    public string Prologue => string.Join(' ', namespaces.Select(entry => $"PREFIX {entry.Key} <{entry.Value}>"));

    public void Remember(IReadOnlyList<Token> outline)
    {
        for (var index = 1; index < outline.Count; index++)
        {
            if (!outline[index].IsIri)
            {
                continue;
            }

            var (before, iri) = (outline[index - 1], outline[index].Text);
            if (before.Word == "BASE" && IsValid($"BASE {iri}"))
            {
                BaseIri = Resolve(iri);
            }
            else if (index > 1 && outline[index - 2].Word == "PREFIX" && IsValid($"PREFIX {before.Text} {iri}"))
            {
                namespaces[before.Text] = Resolve(iri);
            }
        }
    }

    private string Resolve(string iri) => BaseIri is null ? iri[1..^1] : IriReference.Resolve(BaseIri, iri[1..^1]);

    /// <summary>A faulty declaration fails its own statement, and must not fail all later ones.</summary>
    private bool IsValid(string declaration)
    {
        try
        {
            // An update may consist of declarations alone.
            SparqlParser.ParseUpdate(declaration, BaseIri);
            return true;
        }
        catch (SyntaxException)
        {
            return false;
        }
    }
}
