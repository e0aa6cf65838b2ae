using System.Net;
using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Reading;
using GraphEndpoint.Formats.Writing;
using GraphEndpoint.Terms;
using GraphEndpoint.Verification;

namespace GraphEndpoint.Conformance;

/// <summary>What a manifest says about a response.</summary>
internal sealed class ExpectedResponse(Description expected)
{
    private const string Hts = "http://www.w3.org/2011/http-statusCodes#";

    /// <summary>Reads a body as the RDF that its type announces.</summary>
    public static List<Quad> ReadRdf(string text, string? contentType) => RdfFormats.FromMediaType(contentType ?? "") is { } format
        ? RdfReader.ReadAll(RdfSource.FromText(text, format, "response"))
        : throw new GraphEndpointException($"expected RDF, but the type is '{contentType}'");

    public string? Difference(HttpResponseMessage response, string body)
    {
        var type = response.Content.Headers.ContentType?.MediaType;
        return StatusDifference(response.StatusCode, body) ?? HeaderDifference(response) ?? FormatDifference(body, type)
            ?? GraphDifference(body, type);
    }

    private static Answer ReadResults(string text, string? type) =>
        ResultFormats.For(ResultKind.Solutions).FirstOrDefault(info => info.MediaType == type) is { } info
            ? ResultFiles.Read(text, info.Format, "urn:response")
            : throw new GraphEndpointException($"expected SPARQL results, but the type is '{type}'");

    private string? StatusDifference(HttpStatusCode status, string body)
    {
        var allowed = expected.All(Manifest.Mf + "expectedStatus").Select(each => each.Text[Hts.Length..]).ToList();
        return allowed.Contains(status.ToString()) || allowed.Contains($"StatusCode{(int)status / 100}xx")
            ? null
            : $"expected {string.Join(" or ", allowed)}, but got {(int)status} {body}";
    }

    private string? HeaderDifference(HttpResponseMessage response)
    {
        if (expected.Optional(Manifest.Mf + "expectedLocation") is not null && response.Headers.Location is null)
        {
            return "expected a Location header";
        }

        var actual = response.Headers.Concat(response.Content.Headers)
            .ToDictionary(header => header.Key, header => string.Join(", ", header.Value), StringComparer.OrdinalIgnoreCase);
        return ProtocolCase.HeadersOf(expected)
            .Where(header => actual.GetValueOrDefault(header.Name) != header.Value)
            .Select(header => $"expected {header.Name} '{header.Value}', but got '{actual.GetValueOrDefault(header.Name)}'")
            .FirstOrDefault();
    }

    private string? FormatDifference(string body, string? type)
    {
        var truth = expected.Optional(Manifest.Mf + "expectedBoolean")?.Text;
        var format = expected.Optional(Manifest.Mf + "expectedFormat")?.Text ?? (truth is null ? null : "boolean");
        if (format is null)
        {
            return null;
        }

        var answer = format == "RDF" ? Answer.OfTriples(ReadRdf(body, type)) : ReadResults(body, type);
        return (format, answer.Kind) is not (("RDF", _) or ("tabular", ResultKind.Solutions) or ("boolean", ResultKind.Boolean))
            ? $"expected a result that is {format}, but got {body}"
            : truth is not null && (truth == "true") != answer.Rows.Count > 0 ? $"expected {truth}, but got {body}" : null;
    }

    private string? GraphDifference(string body, string? type)
    {
        if (expected.Optional(ProtocolCase.Ht + "body") is not { } content)
        {
            return null;
        }

        var expectedType = ProtocolCase.HeadersOf(expected)
            .First(header => header.Name.Equals("content-type", StringComparison.OrdinalIgnoreCase)).Value;
        var graph = ReadRdf(content.One(ProtocolCase.Cnt + "chars").Text, expectedType);
        return AnswerComparison.Difference(Answer.OfTriples(graph), Answer.OfTriples(ReadRdf(body, type)));
    }
}
