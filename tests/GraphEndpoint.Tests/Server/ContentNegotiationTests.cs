using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Writing;
using GraphEndpoint.Server;

namespace GraphEndpoint.Tests.Server;

public class ContentNegotiationTests
{
    [Theory]
    [InlineData(null, "application/sparql-results+json")]
    [InlineData("", "application/sparql-results+json")]
    [InlineData("*/*", "application/sparql-results+json")]
    [InlineData("text/*", "text/csv")]
    [InlineData("TEXT/CSV; charset=utf-8", "text/csv")]
    [InlineData("*/*, text/csv", "text/csv")]
    [InlineData("text/csv;q=0.5, application/sparql-results+xml;q=0.6", "application/sparql-results+xml")]
    [InlineData("text/*, text/csv;q=0.1", "text/tab-separated-values")]
    [InlineData("application/sparql-results+json;q=0, */*", "application/sparql-results+xml")]
    [InlineData("text/turtle, text/csv;q=0.1", "text/csv")]
    [InlineData("text/csv, application/sparql-results+json", "text/csv")]
    [InlineData("application/json, application/sparql-results+xml", "application/sparql-results+xml")]
    [InlineData("application/json, text/plain, */*", "application/json")]
    [InlineData("text/html, image/gif, *; q=.2, */*; q=.2", "application/sparql-results+json")]
    public void Solutions_get_the_best_acceptable_type(string? accept, string expected) =>
        Assert.Equal(expected, ContentNegotiation.Choose(accept, ResultKind.Solutions).MediaType);

    [Theory]
    [InlineData("*/*", "ttl")]
    [InlineData("application/json", "jsonld")]
    [InlineData("text/plain", "nt")]
    [InlineData("application/sparql-results+json, application/rdf+xml;q=0.9", "rdf")]
    public void Graphs_get_an_rdf_format(string accept, string expected) =>
        Assert.Equal(expected, ContentNegotiation.Choose(accept, ResultKind.Graph).Format.Info().Name);

    [Theory]
    [InlineData("text/turtle")]
    [InlineData("image/*")]
    [InlineData("*/*;q=0")]
    public void Nothing_acceptable_is_an_error(string accept) =>
        Assert.Throws<UnwritableResultException>(() => ContentNegotiation.Choose(accept, ResultKind.Boolean));
}
