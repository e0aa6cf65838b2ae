using System.Net;
using System.Text;
using System.Text.Unicode;
using GraphEndpoint.Formats;
using GraphEndpoint.Languages;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace GraphEndpoint.Server;

/// <summary>The parameters of a SPARQL protocol request, wherever they came: in the URL, in a form or as the body.</summary>
/// <remarks>The framework's own readers pass over bytes that are not UTF-8, which would change the query.</remarks>
internal sealed class ProtocolParameters
{
    private const string Form = "application/x-www-form-urlencoded";
    private const string DirectQuery = "application/sparql-query";
    private const string DirectUpdate = "application/sparql-update";
    private const string DirectSql = "application/sql";

    private readonly List<(string Name, string Value)> parameters = [];

    public bool IsEmpty => parameters.Count == 0;

    public IEnumerable<string> Names => parameters.Select(parameter => parameter.Name);

    /// <summary>The header, which stands for the parameter <c>as-of</c>.</summary>
    public string? AcceptDatetime { get; private init; }

    public static ProtocolParameters FromUrl(HttpRequest request)
    {
        var parameters = new ProtocolParameters { AcceptDatetime = request.Headers[RequestedTime.AcceptDatetime] };
        if (request.QueryString.Value is { Length: > 1 } queryString)
        {
            parameters.AddForm(Encoding.UTF8.GetBytes(queryString, 1, queryString.Length - 1));
        }

        return parameters;
    }

    /// <exception cref="BadHttpRequestException">The request breaks the protocol.</exception>
    /// <exception cref="TooLargeException">The parameters in the URL, or the body, have more bytes than allowed.</exception>
    public static async ValueTask<ProtocolParameters> ReadAsync(
        HttpRequest request, long mostBytes, QueryLanguage language = QueryLanguage.Sparql)
    {
        // A string cannot be much longer.
        var limit = new SizeLimit(Math.Min(mostBytes, 1_000_000_000), "the request", "--max-query-size");
        limit.Check(request.QueryString.Value?.Length ?? 0);
        var parameters = FromUrl(request);
        if (HttpMethods.IsPost(request.Method))
        {
            var bodyName = NameOfBody(request.ContentType, isSql: language == QueryLanguage.Sql);
            var body = await RequestBody.ReadAsync(request, limit);
            if (bodyName is null)
            {
                parameters.AddForm(body);
            }
            else
            {
                parameters.parameters.Add((bodyName, DecodeUtf8(body).TrimStart('\uFEFF')));
            }
        }

        return parameters;
    }

    /// <summary>Reads a request whose language is named by a parameter, or else by the type of its body.</summary>
    public static async ValueTask<(ProtocolParameters Parameters, QueryLanguage Language)> ReadInEitherLanguageAsync(
        HttpRequest request, long mostBytes)
    {
        var isSqlBody = request.ContentType?.StartsWith(DirectSql, StringComparison.OrdinalIgnoreCase) == true;
        var ofBody = FromUrl(request).Language() ?? (isSqlBody ? QueryLanguage.Sql : QueryLanguage.Sparql);
        var parameters = await ReadAsync(request, mostBytes, ofBody);
        return (parameters, parameters.Language() ?? ofBody);
    }

    /// <summary>The value of a parameter that may be given once, or null.</summary>
    public string? One(string name)
    {
        string? found = null;
        foreach (var parameter in parameters)
        {
            if (parameter.Name == name)
            {
                found = found is null
                    ? parameter.Value
                    : throw new BadHttpRequestException($"the parameter '{name}' is given more than once");
            }
        }

        return found;
    }

    public bool IsTrue(string name) => One(name)?.ToLowerInvariant() switch
    {
        "true" or "1" => true,
        "false" or "0" or "" or null => false,
        _ => throw new BadHttpRequestException($"the parameter '{name}' must be true or false"),
    };

    public bool HasValue(string name)
    {
        foreach (var parameter in parameters)
        {
            if (parameter.Name == name && parameter.Value.Length > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The values of a repeatable parameter, without the empty ones that forms send for fields left blank.</summary>
    public IEnumerable<string> All(string name) =>
        parameters.Where(parameter => parameter.Name == name && parameter.Value.Length > 0).Select(parameter => parameter.Value);

    /// <summary>The parameter that a body of this type is, or null for a form.</summary>
    private static string? NameOfBody(string? contentType, bool isSql)
    {
        if (contentType == Form || (contentType == DirectQuery && !isSql))
        {
            return contentType == Form ? null : "query";
        }

        var mediaType = MediaTypeHeaderValue.TryParse(contentType, out var header) ? header.MediaType.Value : null;
        var name = mediaType?.ToLowerInvariant() switch
        {
            Form => null,
            DirectSql when isSql => "query",
            _ when isSql => throw Unsupported($"a POST of SQL needs the Content-Type {DirectSql} or {Form}"),
            DirectQuery => "query",
            DirectUpdate => "update",
            _ => throw Unsupported($"a POST needs the Content-Type {DirectQuery}, {DirectUpdate} or {Form}"),
        };
        var charset = HeaderUtilities.RemoveQuotes(header!.Charset).Value?.ToLowerInvariant();

        // Some clients label every form ISO-8859-1, which its percent-encoded bytes are. What they encode is checked later.
        return charset is null or "utf-8" or "utf8" or "us-ascii" || (name is null && charset == "iso-8859-1")
            ? name
            : throw Unsupported($"the body must be UTF-8, not {charset}");
    }

    private static BadHttpRequestException Unsupported(string message) => new(message, StatusCodes.Status415UnsupportedMediaType);

    private static string DecodeUtf8(ReadOnlySpan<byte> text) =>
        Utf8.IsValid(text) ? Encoding.UTF8.GetString(text) : throw new BadHttpRequestException("the request is not valid UTF-8");

    private static string Unescape(byte[] form, int start, int end) =>
        DecodeUtf8(WebUtility.UrlDecodeToBytes(form, start, end - start));

    private QueryLanguage? Language() => One("language")?.ToLowerInvariant() switch
    {
        null or "" => null,
        "sparql" => QueryLanguage.Sparql,
        "sql" => QueryLanguage.Sql,
        var other => throw new BadHttpRequestException($"there is no language '{other}'; choose sparql or sql"),
    };

    private void AddForm(byte[] form)
    {
        foreach (var field in new ReadOnlySpan<byte>(form).Split((byte)'&'))
        {
            var (start, end) = (field.Start.Value, field.End.Value);
            if (Array.IndexOf(form, (byte)'=', start, end - start) is >= 0 and var equals)
            {
                parameters.Add((Unescape(form, start, equals), Unescape(form, equals + 1, end)));
            }
            else if (end > start)
            {
                parameters.Add((Unescape(form, start, end), ""));
            }
        }
    }
}
