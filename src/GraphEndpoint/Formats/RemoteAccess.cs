using System.Net;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats;

/// <summary>Fetches the documents that a request names, but only from below the listed prefixes.</summary>
/// <param name="prefixes">http:, https: or file: URLs. Without any, nothing is read.</param>
internal sealed class RemoteAccess(IEnumerable<string> prefixes)
{
    private const int MostRedirects = 10;

    private const string RdfTypes =
        "application/n-triples, application/n-quads, text/turtle, application/trig, application/rdf+xml;q=0.8, "
        + "application/ld+json;q=0.7, text/n3;q=0.5, application/trix;q=0.5, */*;q=0.1";

    private readonly AddressPrefix[] allowed = [.. prefixes.Select(prefix => new AddressPrefix(prefix))];

    /// <summary>Applies to a document as it is sent, and again after decompression.</summary>
    public SizeLimit Limit { get; init; } = new(4L << 30, "the document", "LOAD");

    /// <summary>How long one document may take to arrive, or null for no limit.</summary>
    public TimeSpan? Timeout { get; init; } = TimeSpan.FromMinutes(10);

    // Redirects are followed here, where each can be checked. A proxy would be a host that nobody listed.
    private static HttpClient Client => field ??= new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseCookies = false,
        UseProxy = false,
        PooledConnectionLifetime = TimeSpan.FromMinutes(2),
    })
    {
        Timeout = System.Threading.Timeout.InfiniteTimeSpan,
    };

    /// <summary>Receives a document whole, so that reading it never waits for the network.</summary>
    /// <exception cref="AddressRefusedException">No prefix covers the address, or one that it redirects to.</exception>
    /// <exception cref="GraphEndpointException">The document cannot be had, is too large or takes too long.</exception>
    public RdfSource Open(Iri document, CancellationToken cancellation)
    {
        var url = AddressPrefix.Parse(document.Value);
        if (url is null || !Allows(url))
        {
            throw new AddressRefusedException($"{document} is not read, since no --allow-remote prefix covers it");
        }

        var source = url.IsFile ? RdfSource.FromFile(url.LocalPath) : Download(document, url, cancellation);
        return source with { OnContentRead = Limit.StartCounting() };
    }

    private static bool IsRedirect(HttpStatusCode status) => (int)status is 301 or 302 or 303 or 307 or 308;

    private bool Allows(Uri url) => Array.Exists(allowed, prefix => prefix.Covers(url));

    private RdfSource Download(Iri document, Uri url, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Timeout ?? System.Threading.Timeout.InfiniteTimeSpan);
        try
        {
            return DownloadAsync(document, url, deadline.Token).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is HttpRequestException or IOException or OperationCanceledException or UriFormatException)
        {
            cancellation.ThrowIfCancellationRequested();
            var reason = deadline.IsCancellationRequested
                ? FormattableString.Invariant($"it did not arrive within {Timeout?.TotalSeconds:0.###}s")
                : error.GetBaseException().Message;
            throw new GraphEndpointException($"{document} cannot be fetched: {reason}", error);
        }
    }

    private async Task<RdfSource> DownloadAsync(Iri document, Uri url, CancellationToken cancellation)
    {
        for (var redirects = 0; redirects <= MostRedirects; redirects++)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, url);
            request.Headers.Add("Accept", RdfTypes);
            request.Headers.Add("User-Agent", "GraphEndpoint");
            using var response = await Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation)
                .ConfigureAwait(false);
            if (!IsRedirect(response.StatusCode) || response.Headers.Location is not { } location)
            {
                var baseIri = redirects == 0 ? document.Value : url.AbsoluteUri;
                return await ReceiveAsync(response, baseIri, cancellation).ConfigureAwait(false);
            }

            url = new Uri(url, location);
            if (url.IsFile || !Allows(url))
            {
                throw new AddressRefusedException($"{document} redirects to an address that no --allow-remote prefix covers");
            }
        }

        throw new HttpRequestException($"it redirects more than {MostRedirects} times");
    }

    private async Task<RdfSource> ReceiveAsync(HttpResponseMessage response, string baseIri, CancellationToken cancellation)
    {
        if (!response.IsSuccessStatusCode || response.StatusCode == HttpStatusCode.PartialContent)
        {
            throw new HttpRequestException($"the server answered with status {(int)response.StatusCode}");
        }

        var headers = response.Content.Headers;
        Limit.Check(headers.ContentLength ?? 0);
        using var body = await response.Content.ReadAsStreamAsync(cancellation).ConfigureAwait(false);
        var received = await ReceivedBytes.FromAsync(body, Limit, cancellation).ConfigureAwait(false);

        // Under a vague type such as text/plain, the name's extension or the content tells the syntax.
        return new(baseIri.Split('?', '#')[0], received.HandOver)
        {
            Format = RdfFormats.FromMediaType(headers.ContentType?.MediaType ?? ""),
            BaseIri = baseIri,
            Length = received.Length,
        };
    }
}

internal sealed class AddressRefusedException(string message) : GraphEndpointException(message);
