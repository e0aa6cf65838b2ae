using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Reading;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Formats;

public sealed class RemoteAccessTests : IDisposable
{
    private const string Triple = "<urn:s> <urn:p> <urn:o> .\n";

    private readonly DocumentServer server = new();

    public void Dispose() => server.Dispose();

    [Theory]
    [InlineData("http://data.example", "http://data.example/a.ttl", true)]
    [InlineData("http://data.example/open", "HTTP://DATA.example:80/x/../open/a%20b%2Fc?v=1", true)]
    [InlineData("http://data.example/a.ttl", "http://data.example/a.ttl#part", true)]
    [InlineData("http://data.example", "http://data.example.other.example/", false)]
    [InlineData("http://data.example", "http://data.example@other.example/", false)]
    [InlineData("http://data.example", "http://user@data.example/", false)]
    [InlineData("http://data.example", "http://data.example:8080/", false)]
    [InlineData("https://data.example", "http://data.example:443/", false)]
    [InlineData("http://data.example/open", "http://data.example/opener", false)]
    [InlineData("http://data.example/open/", "http://data.example/open/../closed", false)]
    [InlineData("http://data.example/open/", "http://data.example/open/%2e%2E/closed", false)]
    [InlineData("http://data.example/open/", "http://data.example/open/..%2Fclosed", false)]
    [InlineData("http://data.example/open/", "http://data.example/open/..%5Cclosed", false)]
    [InlineData("http://data.example/open/", "http://data.example/open/%252e%252e/closed", false)]
    [InlineData("http://data.example/open/", "http://data.example/open/..;/closed", false)]
    [InlineData("file:///open/", "file:///open/a.ttl", true)]
    [InlineData("file:///open/", "file:///open/..%2Fclosed.ttl", false)]
    [InlineData("file:///open/", "file://other.example/open/a.ttl", false)]
    public void A_prefix_covers_whole_hosts_and_segments(string prefix, string url, bool isCovered) =>
        Assert.Equal(isCovered, new AddressPrefix(prefix).Covers(AddressPrefix.Parse(url)!));

    [Theory]
    [InlineData("")]
    [InlineData("http://")]
    [InlineData("/folder")]
    [InlineData("ftp://data.example/")]
    [InlineData("http://data.example/?a=")]
    public void A_prefix_must_be_a_plain_url(string prefix) => Assert.Throws<GraphEndpointException>(() => new RemoteAccess([prefix]));

    [Fact]
    public void The_type_picks_the_syntax_and_the_last_address_is_the_base()
    {
        server.Serve("/b/data.nt", "text/turtle; charset=utf-8", "<s> <urn:p> 1 .");
        var quad = Assert.Single(Read(new([server.Url]), server.Redirect("/a", "/b/data.nt")));
        Assert.Equal(new Iri(server.Url + "/b/s"), quad.Subject);
    }

    [Fact]
    public void A_large_document_of_a_vague_type_arrives_whole()
    {
        var url = server.Serve("/data.nt", "text/plain", string.Concat(Enumerable.Repeat(Triple, 50_000)));
        Assert.Equal(50_000, Read(new([server.Url]), url).Count);
    }

    [Fact]
    public void What_is_not_listed_sees_no_connection_even_by_a_redirect()
    {
        using var other = new DocumentServer();
        using var scratch = new ScratchFolder();
        var (url, file) = (other.Serve("/a", "text/turtle", Triple), IriReference.OfFile(scratch.Write("a.nt", Triple)));
        Assert.Throws<AddressRefusedException>(() => Read(new([]), url));
        Assert.Throws<AddressRefusedException>(() => Read(new([server.Url]), file));
        Assert.Throws<AddressRefusedException>(() => Read(new([server.Url]), server.Redirect("/away", url)));
        Assert.Throws<AddressRefusedException>(() => Read(new([server.Url, file]), server.Redirect("/file", file)));
        Assert.Equal(0, other.Connections);

        Assert.Single(Read(new([server.Url, other.Url]), server.Url + "/away"));
        Assert.Single(Read(new([IriReference.OfFile(scratch.Root)]), file));
    }

    [Fact]
    public void Size_is_bounded_before_and_after_decompression()
    {
        var access = new RemoteAccess([server.Url]) { Limit = new(1000, "it", "--option") };
        var text = string.Concat(Enumerable.Repeat(Triple, 100));
        Assert.Throws<TooLargeException>(() => Read(access, server.Serve("/plain", "text/turtle", text)));
        Assert.Throws<TooLargeException>(() => Read(access, server.Answer("/unannounced", "200 OK", new byte[2000])));
        Assert.Throws<TooLargeException>(() => Read(access, server.Serve("/packed", "text/turtle", Gzip.Of(text))));
    }

    [Fact]
    public void A_failed_transfer_names_its_cause()
    {
        var access = new RemoteAccess([server.Url]);
        var hasty = new RemoteAccess([server.Url]) { Timeout = TimeSpan.FromMilliseconds(50) };
        Assert.Matches("status 404", FailureOf(access, server.Url + "/missing"));
        Assert.Matches("redirects more than 10 times", FailureOf(access, server.Redirect("/ring", "/ring")));
        Assert.Matches("cannot be fetched", FailureOf(access, server.Answer("/short", "200 OK\r\nContent-Length: 9", "#"u8.ToArray())));
        Assert.Matches("did not arrive within 0.05s", FailureOf(hasty, server.Stall("/never")));
    }

    private static List<Quad> Read(RemoteAccess access, string url) => RdfReader.ReadAll(access.Open(new(url), CancellationToken.None));

    private static string FailureOf(RemoteAccess access, string url) =>
        Assert.Throws<GraphEndpointException>(() => Read(access, url)).Message;
}
