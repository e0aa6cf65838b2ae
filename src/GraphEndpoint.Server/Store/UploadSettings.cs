using System.Collections.Concurrent;
using GraphEndpoint.Formats;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server.Store;

/// <summary>How the documents of one upload are read, and what they warn of. No parameter can name a file of the server's.</summary>
internal sealed class UploadSettings(ProtocolParameters parameters)
{
    private const string WarningHeader = "Graph-Endpoint-Warning";
    private const int MostWarnings = 20;
    private const int LongestWarning = 300;

    private readonly ConcurrentQueue<string> warnings = new();
    private readonly bool vertexModel = parameters.IsTrue("vertex-model");

    private readonly XmlOptions xml = new()
    {
        References = OptionValues.ParseReferences(parameters.One("references") ?? "auto"),
        Ids = [.. parameters.All("id").SelectMany(OptionValues.ParseAttributes)],
        IdRefs = [.. parameters.All("idref").SelectMany(OptionValues.ParseAttributes)],
        KeepWhitespace = parameters.IsTrue("keep-whitespace"),
    };

    /// <summary>The syntax, if the request names it in place of the media type.</summary>
    public RdfFormat? Format { get; } = parameters.One("format") is { } name
        ? RdfFormats.FromName(name) ?? throw new BadHttpRequestException($"there is no format '{name}' for an upload")
        : null;

    public RdfSource ApplyTo(RdfSource document) => document with { Xml = xml, VertexModel = vertexModel, OnWarning = warnings.Enqueue };

    /// <summary>A header holds only ASCII, and a successful write has no body.</summary>
    public void Warn(HttpResponse response)
    {
        foreach (var warning in warnings.Take(MostWarnings))
        {
            var characters = warning.Take(LongestWarning).Select(character => character is >= ' ' and <= '~' ? character : '?');
            response.Headers.Append(WarningHeader, string.Concat(characters));
        }
    }
}
