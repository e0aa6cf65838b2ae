using GraphEndpoint.Formats.Reading;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Cli;

/// <summary>A query with the name that messages call it and the IRI that it was found at.</summary>
internal sealed record QueryText(string Text, string SourceName, string? BaseIri = null)
{
    public static QueryText FromFile(string path) => new(TextFile.Read(path).Text, path, IriReference.OfFile(path));

    public static QueryText FromStandardInput() => new(TextFile.Read(Console.OpenStandardInput(), "stdin").Text, "stdin");
}
