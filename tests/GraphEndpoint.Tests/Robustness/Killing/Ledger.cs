namespace GraphEndpoint.Tests.Robustness.Killing;

/// <summary>The graphs of one writer: what was acknowledged, and the one write that was sent but not answered.</summary>
internal sealed class Ledger(IEnumerable<string> graphs)
{
    private readonly Dictionary<string, Content> acknowledged = graphs.ToDictionary(graph => graph, graph => new Content(graph, 0, 0));
    private Content[] pending = [];
    private int version;
    private int turn;

    public IEnumerable<string> Graphs => acknowledged.Keys;

    public bool IsWaiting => pending.Length > 0;

    public int Acknowledgements { get; private set; }

    /// <summary>Starts a write that replaces as many graphs as there are sizes. They take turns, so many writes stay visible.</summary>
    public Content[] Begin(params int[] sizes)
    {
        version++;
        return pending = Array.ConvertAll(sizes, size => new Content(Graphs.ElementAt(turn++ % acknowledged.Count), version, size));
    }

    public void Acknowledge()
    {
        Acknowledgements++;
        Apply();
    }

    /// <summary>Requires all that was acknowledged, and the unanswered write whole or not at all. Says whether that one is there.</summary>
    public bool Settle(ILookup<string, string> found)
    {
        var isThere = IsWaiting && pending.All(content => content.Matches(found));
        var unanswered = string.Join(", ", pending);
        if (isThere)
        {
            Apply();
        }

        pending = [];
        foreach (var content in acknowledged.Values.Where(content => !content.Matches(found)))
        {
            var triples = found[content.Graph];
            Assert.Fail($"Expected {content}, but found {triples.Count()} triples, such as {triples.Min()} Unanswered: {unanswered}");
        }

        return isThere;
    }

    private void Apply()
    {
        Array.ForEach(pending, content => acknowledged[content.Graph] = content);
        pending = [];
    }
}
