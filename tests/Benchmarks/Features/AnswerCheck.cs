namespace GraphEndpoint.Benchmarks.Features;

/// <summary>Keeps each engine's answers, and compares ours with those of all peers that this run or an earlier one has asked.</summary>
internal sealed class AnswerCheck(string folder)
{
    private const string Ours = GraphEndpointEngine.Name;

    public void Keep(string engine, Query query, ReadOnlySpan<byte> response)
    {
        Directory.CreateDirectory(Path.Combine(folder, engine));
        File.WriteAllBytes(FileOf(engine, query), response);
    }

    /// <summary>Turns wrong answers into faults of their timings, and returns sentences on who confirms ours.</summary>
    /// <remarks>A peer is wrong only if another agrees with us. Until then a difference is our fault.</remarks>
    public List<string> Judge(IReadOnlyList<Query> queries, List<Measurement> engines)
    {
        var witnesses = new List<(string? Peer, string Query)>();
        var ours = engines.Find(engine => engine.Engine == Ours);
        foreach (var (index, query) in queries.Index())
        {
            if (ours?.Timings[index] is not { Fault: null } timing || Read(Ours, query) is not { } answer)
            {
                continue;
            }

            var peers = Engines.Names.Where(peer => peer != Ours && File.Exists(FileOf(peer, query)))
                .Select(peer => (Name: peer, Difference: Read(peer, query)!.DifferenceFrom(answer)))
                .ToList();
            var witness = peers.Find(peer => peer.Difference is null).Name;
            witnesses.Add((witness, query.Name));
            foreach (var (peer, difference) in peers.Where(peer => peer.Difference is not null))
            {
                if (witness is null)
                {
                    ours.Timings[index] = timing with { Fault = $"no peer agrees, and {peer} has {difference}" };
                }
                else if (engines.Find(engine => engine.Engine == peer) is { } wrong && wrong.Timings[index].Fault is null)
                {
                    wrong.Timings[index] = wrong.Timings[index] with { Fault = $"{difference}, on which {Ours} and {witness} agree" };
                }
            }
        }

        return [.. witnesses.GroupBy(pair => pair.Peer, pair => pair.Query).Select(group => Describe(group.Key, [.. group]))];
    }

    private static string Describe(string? witness, string[] queries)
    {
        const int MostNamed = 5;
        var which = queries.Length > MostNamed ? $"{queries.Length} queries" : string.Join(", ", queries);
        return witness is null
            ? $"No peer confirms the content of our answers to {which}; ask another with --engines, --queries and the same --work."
            : $"{witness} confirms the content of our answers to {which}.";
    }

    private Answer? Read(string engine, Query query) =>
        File.Exists(FileOf(engine, query)) ? new(query, File.ReadAllBytes(FileOf(engine, query))) : null;

    private string FileOf(string engine, Query query) => Path.Combine(folder, engine, $"{query.Name}.{Records.Fingerprint([query])}");
}
