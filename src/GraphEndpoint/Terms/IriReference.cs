using System.Text;

namespace GraphEndpoint.Terms;

/// <summary>Reference resolution as in RFC 3986, section 5.2, without any normalization.</summary>
internal static class IriReference
{
    public static bool IsAbsolute(ReadOnlySpan<char> iri) => SchemeLength(iri) > 0;

    /// <summary>Resolves a reference against an absolute base. An absolute reference stays as it is.</summary>
    public static string Resolve(string baseIri, string reference)
    {
        if (IsAbsolute(reference))
        {
            return reference;
        }

        var parent = Parts.Of(baseIri);
        var child = Parts.Of(reference);
        if (child.Authority.Length > 0)
        {
            return parent.Scheme + child.Authority + RemoveDotSegments(child.Path) + child.Query + child.Fragment;
        }

        if (child.Path.Length == 0)
        {
            var query = child.Query.Length > 0 ? child.Query : parent.Query;
            return parent.Scheme + parent.Authority + parent.Path + query + child.Fragment;
        }

        var path = child.Path[0] == '/' ? child.Path : Merge(parent, child.Path);
        return parent.Scheme + parent.Authority + RemoveDotSegments(path) + child.Query + child.Fragment;
    }

    /// <summary>The file: IRI of a local path, which is the default base of what the file contains.</summary>
    public static string OfFile(string path) => new Uri(Path.GetFullPath(path)).AbsoluteUri;

    /// <summary>The length of the scheme with its colon, or 0.</summary>
    private static int SchemeLength(ReadOnlySpan<char> iri)
    {
        if (iri.IsEmpty || !char.IsAsciiLetter(iri[0]))
        {
            return 0;
        }

        var end = 1;
        while (end < iri.Length && (char.IsAsciiLetterOrDigit(iri[end]) || iri[end] is '+' or '-' or '.'))
        {
            end++;
        }

        return end < iri.Length && iri[end] == ':' ? end + 1 : 0;
    }

    private static string Merge(Parts parent, string path) =>
        parent.Authority.Length > 0 && parent.Path.Length == 0
            ? "/" + path
            : parent.Path[..(parent.Path.LastIndexOf('/') + 1)] + path;

    private static string RemoveDotSegments(string path)
    {
        if (!path.Contains('.'))
        {
            return path;
        }

        var isRooted = path[0] == '/';
        var segments = path[(isRooted ? 1 : 0)..].Split('/');
        var kept = new List<string>();
        foreach (var segment in segments)
        {
            if (segment == ".." && kept.Count > 0)
            {
                kept.RemoveAt(kept.Count - 1);
            }
            else if (segment is not ("." or ".."))
            {
                kept.Add(segment);
            }
        }

        if (segments[^1] is "." or "..")
        {
            kept.Add("");
        }

        return new StringBuilder(isRooted ? "/" : "").AppendJoin('/', kept).ToString();
    }

    /// <summary>The five components, each with its delimiter, so that an absent one is empty.</summary>
    private readonly record struct Parts(string Scheme, string Authority, string Path, string Query, string Fragment)
    {
        public static Parts Of(string iri)
        {
            var authority = SchemeLength(iri);
            var path = iri.AsSpan(authority).StartsWith("//") ? Find(iri, authority + 2, "/?#") : authority;
            var query = Find(iri, path, "?#");
            var fragment = Find(iri, query, "#");
            return new(iri[..authority], iri[authority..path], iri[path..query], iri[query..fragment], iri[fragment..]);
        }

        private static int Find(string iri, int start, string delimiters)
        {
            var offset = iri.AsSpan(start).IndexOfAny(delimiters);
            return offset < 0 ? iri.Length : start + offset;
        }
    }
}
