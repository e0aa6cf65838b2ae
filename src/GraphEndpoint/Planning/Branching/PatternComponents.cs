using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Planning.Branching;

/// <summary>Splits triple patterns into the connected sets that are planned as a whole.</summary>
internal static class PatternComponents
{
    /// <summary>Edmonds' algorithm takes quadratic time and memory, so a larger set is planned in connected pieces.</summary>
    private const int MostTriples = 64;

    /// <summary>Each set keeps the order of its patterns.</summary>
    public static List<Seq<TriplePattern>> Of(Seq<TriplePattern> triples)
    {
        var users = new Dictionary<Variable, Queue<int>>();
        for (var triple = 0; triple < triples.Count; triple++)
        {
            foreach (var variable in triples[triple].Variables)
            {
                (users.TryGetValue(variable, out var queue) ? queue : users[variable] = []).Enqueue(triple);
            }
        }

        var components = new List<Seq<TriplePattern>>();
        var taken = new bool[triples.Count];
        for (var first = 0; first < triples.Count; first++)
        {
            if (!taken[first])
            {
                var members = Grow(first, triples, users, taken);
                members.Sort();
                components.Add(members.Select(member => triples[member]).ToSeq());
            }
        }

        return components;
    }

    private static List<int> Grow(int first, Seq<TriplePattern> triples, Dictionary<Variable, Queue<int>> users, bool[] taken)
    {
        List<int> members = [first];
        taken[first] = true;
        for (var next = 0; next < members.Count; next++)
        {
            foreach (var variable in triples[members[next]].Variables)
            {
                while (members.Count < MostTriples && users[variable].TryDequeue(out var neighbour))
                {
                    if (!taken[neighbour])
                    {
                        taken[neighbour] = true;
                        members.Add(neighbour);
                    }
                }
            }
        }

        return members;
    }
}
