using System.Text.Json.Nodes;
using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.QueryGraph.Printing;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Languages.Sparql;

public sealed class RealQueryTests
{
    /// <summary>Some of these call real services, so they are only parsed and never run.</summary>
    [SharedFact]
    public void Every_published_query_lowers_to_the_same_graph_on_any_thread()
    {
        var entries = ReadEntries();

        var inTurn = entries.ConvertAll(entry => SparqlParser.Parse(entry.Text, sourceName: entry.Id).Body);
        var atOnce = entries.AsParallel().AsOrdered().Select(entry => SparqlParser.Parse(entry.Text).Body).ToList();

        Assert.Equal(614, inTurn.Count);
        Assert.Equal(inTurn, atOnce);
    }

    [SharedFact]
    public void Every_published_query_rewrites_to_a_valid_graph_and_can_be_printed() => Assert.All(ReadEntries(), entry =>
    {
        var lowered = SparqlParser.Parse(entry.Text, sourceName: entry.Id);
        var rewrite = RuleDriver.Rewrite(lowered, RulePipeline.Default, new() { Trace = true });
        Assert.DoesNotContain(rewrite.Warnings, warning => warning.Contains("circle", StringComparison.Ordinal));
        foreach (var graph in new[] { lowered, rewrite.Graph })
        {
            var reparsed = SparqlParser.Parse(SparqlPrinter.Print(graph), sourceName: entry.Id);
            Assert.Null(GraphValidator.FindFault(graph));
            Assert.Null(GraphValidator.FindFault(reparsed));
            Assert.IsType(lowered.Result.GetType(), reparsed.Result);
            Assert.Equal(HeaderOf(lowered), HeaderOf(reparsed));
            Assert.Equal(lowered.Dataset, reparsed.Dataset);
        }
    });

    private static IEnumerable<string>? HeaderOf(QueryModel model) => (model.Result as SelectResult)?.Header.Select(each => each.Name);

    private static List<(string Id, string Text)> ReadEntries() =>
        File.ReadAllLines(Path.Combine(Folders.Shared, "suites", "real-queries", "queries.jsonl"))
            .Select(line => JsonNode.Parse(line)!)
            .Select(entry => (Id: (string)entry["id"]!, Text: (string)entry["query"]!))
            .ToList();
}
