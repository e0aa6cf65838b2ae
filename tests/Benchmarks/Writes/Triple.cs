namespace GraphEndpoint.Benchmarks.Writes;

/// <summary>A statement of a set, with its terms as N-Triples spells them.</summary>
internal readonly record struct Triple(string Subject, string Predicate, string Object)
{
    public static Triple Parse(string line)
    {
        var parts = line.Split([' ', '\t'], 3, StringSplitOptions.RemoveEmptyEntries);
        return new(parts[0], parts[1], parts[2].TrimEnd()[..^1].TrimEnd());
    }

    /// <summary>Draws evenly from a file, so each predicate comes up as often as it is used. An update cannot name a blank node.</summary>
    public static Triple[] Sample(string file, int count, Random random)
    {
        var kept = new List<string>(count);
        long seen = 0;
        foreach (var line in File.ReadLines(file).Where(line => !line.Contains("_:", StringComparison.Ordinal)))
        {
            var slot = random.NextInt64(++seen);
            if (kept.Count < count)
            {
                kept.Add(line);
            }
            else if (slot < count)
            {
                kept[(int)slot] = line;
            }
        }

        Triple[] triples = kept.Count == count ? [.. kept.Select(Parse)] : throw new BenchmarkException($"{file} has too few triples.");
        random.Shuffle(triples);
        return triples;
    }

    public override string ToString() => $"{Subject} {Predicate} {Object} .";
}
