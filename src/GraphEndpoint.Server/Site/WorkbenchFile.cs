using System.Collections.Frozen;
using System.Security.Cryptography;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace GraphEndpoint.Server.Site;

/// <summary>A file of the bundle that the build embeds.</summary>
internal sealed record WorkbenchFile(byte[] Content, string ContentType, EntityTagHeaderValue Tag)
{
    private const string Folder = "workbench/";

    private static readonly Lazy<FrozenDictionary<string, WorkbenchFile>> ByName = new(() => typeof(WorkbenchFile).Assembly
        .GetManifestResourceNames()
        .Where(resource => resource.StartsWith(Folder, StringComparison.Ordinal))
        .ToFrozenDictionary(resource => resource[Folder.Length..], Read));

    /// <summary>A build without Node.js has none.</summary>
    public static WorkbenchFile? Find(string name) => ByName.Value.GetValueOrDefault(name);

    private static WorkbenchFile Read(string resource)
    {
        using var stream = typeof(WorkbenchFile).Assembly.GetManifestResourceStream(resource)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        new FileExtensionContentTypeProvider().TryGetContentType(resource, out var mediaType);

        // The tag is weak because it stands for every compression of the content.
        var hash = Convert.ToHexStringLower(SHA256.HashData(content).AsSpan(0, 12));
        return new(content, $"{mediaType}; charset=utf-8", new($"\"{hash}\"", isWeak: true));
    }
}
