using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats;

/// <summary>The URLs that have one scheme, host and port, and lie at or below one path.</summary>
internal sealed class AddressPrefix
{
    private readonly Uri root;
    private readonly string folder;

    /// <exception cref="GraphEndpointException">The text is no such prefix.</exception>
    public AddressPrefix(string text)
    {
        root = Parse(text) is { Query: "", Fragment: "" } url && IsPlain(url)
            ? url
            : throw new GraphEndpointException($"'{text}' is not an http:, https: or file: URL without a user name, query or fragment");
        folder = root.AbsolutePath.EndsWith('/') ? root.AbsolutePath : root.AbsolutePath + "/";
    }

    /// <summary>The normalized URL, if it is of a scheme that can be read.</summary>
    public static Uri? Parse(string text) =>
        IriReference.IsAbsolute(text) && Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" or "file"
            ? url
            : null;

    public bool Covers(Uri url) =>
        url.Scheme == root.Scheme && url.Host == root.Host && url.Port == root.Port
        && (url.AbsolutePath == root.AbsolutePath || url.AbsolutePath.StartsWith(folder, StringComparison.Ordinal))
        && IsPlain(url);

    private static bool IsPlain(Uri url) => url.UserInfo.Length == 0 && !url.IsUnc && !HidesParentSegment(url.AbsolutePath);

    /// <summary>Normalizing removes "..", but servers also find one in "..%2F", "%252E%252E" and "..;x".</summary>
    private static bool HidesParentSegment(string path)
    {
        var decoded = Uri.UnescapeDataString(Uri.UnescapeDataString(path));
        return decoded != Uri.UnescapeDataString(decoded)
            || decoded.Contains('\0')
            || decoded.Split('/', '\\').Any(segment => segment.Split(';')[0].TrimEnd() == "..");
    }
}
