using System.Net.Http.Headers;
using GraphEndpoint.Verification.Fuzzing;

namespace GraphEndpoint.Tests.Robustness.Killing;

/// <summary>Sends one ledger's writes to a server, each after the answer to the last, until the server is killed.</summary>
/// <param name="client">Has the server's address.</param>
/// <param name="ledger">Is told of each write before it is sent, and of each answer.</param>
/// <param name="dice">Picks the kinds and sizes of the writes.</param>
/// <param name="size">A graph gets at least this many triples, and up to a third more.</param>
internal sealed class Sender(HttpClient client, Ledger ledger, Dice dice, int size)
{
    /// <param name="killing">Is set just before the kill. It cancels no request, since an answer that still arrives counts.</param>
    public async Task RunAsync(CancellationToken killing)
    {
        while (!killing.IsCancellationRequested)
        {
            using var request = NextRequest();
            try
            {
                using var response = await client.SendAsync(request, CancellationToken.None);
                Assert.True(response.IsSuccessStatusCode, await response.Content.ReadAsStringAsync(CancellationToken.None));
                ledger.Acknowledge();
            }
            catch (HttpRequestException) when (killing.IsCancellationRequested)
            {
                return;
            }
        }
    }

    private static HttpRequestMessage Request(HttpMethod method, string path, string text, string type) =>
        new(method, path) { Content = new StringContent(text, new MediaTypeHeaderValue(type)) };

    private static string InGraph(Content content, string pattern) =>
        content.Graph.Length == 0 ? pattern : $"GRAPH <{content.Graph}> {{ {pattern} }}";

    private HttpRequestMessage NextRequest()
    {
        var triples = size + dice.Below((size / 3) + 1);
        if (dice.Percent(50))
        {
            var content = ledger.Begin(triples)[0];
            var target = content.Graph.Length == 0 ? "default" : $"graph={content.Graph}";
            return Request(HttpMethod.Put, $"/store?{target}", content.Text(), "application/n-triples");
        }

        // Four operations on two graphs, of which all or none must survive.
        var update = string.Join(" ;\n", ledger.Begin(triples, dice.Below(8)).Select(Replacement));
        return Request(HttpMethod.Post, "/update", update, "application/sparql-update");
    }

    private string Replacement(Content content)
    {
        var removal = dice.Percent(50) ? $"DELETE WHERE {{ {InGraph(content, "?s ?p ?o")} }}"
            : content.Graph.Length == 0 ? "CLEAR DEFAULT"
            : $"DROP SILENT GRAPH <{content.Graph}>";
        return $"{removal} ; INSERT DATA {{ {InGraph(content, content.Text())} }}";
    }
}
