using System.Text.RegularExpressions;
using System.Xml;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading.Xml;

/// <summary>Serves DTDs, entities and schemas from the folder of one file or below it, and from nowhere else.</summary>
/// <param name="file">The document. Without one, nothing is served.</param>
internal sealed partial class FolderResolver(string? file) : XmlResolver
{
    /// <summary>Stands before a reference that is no path, so that the reason for not reading it can name it.</summary>
    private const string Elsewhere = "elsewhere:";

    private readonly string? folder = Path.GetDirectoryName(file);
    private readonly HashSet<string> publicIds = [];

    public string BaseUri => file is null ? "" : UriOf(file).AbsoluteUri;

    /// <summary>While this is set, what cannot be read counts as empty: a document may need nothing of its DTD.</summary>
    public bool IsInDtd { get; set; }

    /// <summary>Why parts of the DTD were taken to be empty.</summary>
    public List<string> Omissions { get; } = [];

    /// <summary>The last step of a URI that was served; null for none.</summary>
    public static string? NameOf(string? uri) => string.IsNullOrEmpty(uri) ? null : Uri.UnescapeDataString(Path.GetFileName(uri));

    /// <summary>The reader asks for a public identifier as if it were a path, and for the path only if that fails.</summary>
    public void NotePublicIds(string dtd) =>
        publicIds.UnionWith(PublicId().Matches(dtd).Select(match => Squeeze(match.Groups["id"].Value)));

    public override Uri ResolveUri(Uri? baseUri, string? relativeUri)
    {
        var reference = relativeUri ?? "";
        if (reference is ['-' or '+', '/', '/', ..] || publicIds.Contains(Squeeze(reference)))
        {
            throw new XmlException($"'{reference}' is a public identifier, and names no file");
        }

        if (IriReference.IsAbsolute(reference))
        {
            var isOurs = Uri.TryCreate(reference, UriKind.Absolute, out var uri)
                && (uri is { IsFile: true, Host: "" } || reference.StartsWith(Elsewhere, StringComparison.Ordinal))
                && !reference.Contains("%00", StringComparison.Ordinal);
            return isOurs ? uri! : new(Elsewhere + Uri.EscapeDataString(reference));
        }

        var from = baseUri is { IsAbsoluteUri: true, IsFile: true } ? Path.GetDirectoryName(baseUri.LocalPath) : folder;
        var path = Uri.UnescapeDataString(reference);
        return from is null || path.Contains('\0') ? new(Elsewhere + Uri.EscapeDataString(reference)) : UriOf(Path.GetFullPath(path, from));
    }

    public override object GetEntity(Uri absoluteUri, string? role, Type? ofObjectToReturn)
    {
        if (!IsInDtd)
        {
            return Open(absoluteUri);
        }

        var bytes = ReadPartOfDtd(absoluteUri);
        NotePublicIds(XmlInput.Decode(bytes));
        return new MemoryStream(bytes);
    }

    public byte[] ReadPartOfDtd(Uri uri)
    {
        if (Objection(uri) is { } objection)
        {
            Omissions.Add(objection);
            return [];
        }

        using var bytes = new MemoryStream();
        using var stream = Open(uri);
        stream.CopyTo(bytes);
        return bytes.ToArray();
    }

    /// <summary>Why something is not read; null if it is.</summary>
    public string? Objection(Uri uri)
    {
        if (!uri.IsFile)
        {
            return $"'{Uri.UnescapeDataString(uri.OriginalString.Replace(Elsewhere, "", StringComparison.Ordinal))}' is not fetched";
        }

        var path = Path.GetFullPath(uri.LocalPath);
        return folder is null ? $"'{path}' is not read, since the document is not loaded from a folder"
            : !IsInside(path) ? $"'{path}' is not read, since it lies outside the document's folder or behind a symbolic link"
            : !File.Exists(path) ? $"'{Path.GetRelativePath(folder, path)}' is not in the document's folder"
            : null;
    }

    public Stream Open(Uri uri)
    {
        if (Objection(uri) is { } objection)
        {
            throw new GraphEndpointException(objection);
        }

        try
        {
            // A pipe has no length, and opening it would wait for a writer.
            return new FileInfo(uri.LocalPath).Length == 0 ? new MemoryStream() : File.OpenRead(uri.LocalPath);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new GraphEndpointException($"'{uri.LocalPath}' cannot be opened: {exception.Message}", exception);
        }
    }

    private static Uri UriOf(string path) =>
        new("file:///" + string.Join('/', path.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString)).TrimStart('/'));

    private static string Squeeze(string text) => string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    [GeneratedRegex("""\bPUBLIC\s+("(?<id>[^"]*)"|'(?<id>[^']*)')""")]
    private static partial Regex PublicId();

    private bool IsInside(string path)
    {
        var steps = new List<string>();
        for (var step = path; step != folder; step = Path.GetDirectoryName(step))
        {
            if (step is null)
            {
                return false;
            }

            steps.Add(step);
        }

        return path == file || steps.TrueForAll(step => new FileInfo(step).LinkTarget is null);
    }
}
