using System.Text.Json.Nodes;
using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Languages.Sparql;

public sealed class RealQueryTests
{
    /// <summary>Some of these call real services, so they are only parsed and never run.</summary>
    [SharedFact]
    public void Every_published_query_lowers_to_the_same_graph_on_any_thread()
    {
        var entries = File.ReadAllLines(Path.Combine(Folders.Shared, "suites", "real-queries", "queries.jsonl"))
            .Select(line => JsonNode.Parse(line)!)
            .Select(entry => (Id: (string)entry["id"]!, Text: (string)entry["query"]!))
            .ToList();

        var inTurn = entries.ConvertAll(entry => SparqlParser.Parse(entry.Text, sourceName: entry.Id).Body);
        var atOnce = entries.AsParallel().AsOrdered().Select(entry => SparqlParser.Parse(entry.Text).Body).ToList();

        Assert.Equal(614, inTurn.Count);
        Assert.Equal(inTurn, atOnce);
    }
}
