namespace GraphEndpoint.Benchmarks.Writes;

/// <summary>Deletions of a set's triples, and as many insertions of triples that it lacks, drawn evenly from all of it.</summary>
internal sealed record ScatteredChanges(Triple[] Deletions, Triple[] Insertions)
{
    /// <summary>Draws the changes, and writes the data as it is after them to another file.</summary>
    public static ScatteredChanges Draw(string dataFile, int count, string changedFile)
    {
        var random = new Random(1);
        var half = count / 2;
        var sample = Triple.Sample(dataFile, 3 * half, random);
        var deleted = sample[..half].ToHashSet();

        // An insertion gives a subject another object of the same predicate. Spare ones stand in for those that exist.
        var alike = sample.GroupBy(triple => triple.Predicate).ToDictionary(each => each.Key, Enumerable.ToArray);
        var candidates = Array.ConvertAll(sample[half..], triple =>
            triple with { Object = random.GetItems(alike[triple.Predicate], 1)[0].Object });
        var absent = candidates.ToHashSet();
        using var changed = new StreamWriter(changedFile);
        foreach (var line in File.ReadLines(dataFile))
        {
            var triple = Triple.Parse(line);
            absent.Remove(triple);
            if (!deleted.Contains(triple))
            {
                changed.WriteLine(line);
            }
        }

        Triple[] inserted = [.. candidates.Distinct().Where(absent.Contains).Take(half)];
        Array.ForEach(inserted, triple => changed.WriteLine(triple));
        return inserted.Length == half ? new(sample[..half], inserted) : throw new BenchmarkException("The set is too dense to add to.");
    }

    public IEnumerable<string> Updates(int changesEach) => Deletions.Chunk(changesEach / 2).Zip(
        Insertions.Chunk(changesEach / 2),
        (deleted, inserted) => $"DELETE DATA {{ {string.Join(' ', deleted)} }} ; INSERT DATA {{ {string.Join(' ', inserted)} }}");
}
