using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Statistics;

/// <summary>The predicates that some subjects have, no more and no fewer, and about how many such subjects there are.</summary>
internal sealed record CharacteristicSet(IReadOnlyList<TermId> Predicates, double Subjects)
{
    private const int SampleSize = 4096;

    /// <summary>The commonest sets, from a sample of the subjects. A last one without predicates stands for all others, if any.</summary>
    public static List<CharacteristicSet> CommonestOf(Generation generation, int most)
    {
        var table = generation.SubjectPredicates;
        var sample = KeySample.Of(KeyColumn.Leading(table, generation.Footer.DistinctSubjects), SampleSize);
        var predicates = new PredicateCursor(new(table, null));
        var subjects = sample.Keys
            .Select((key, index) => new CharacteristicSet(predicates.Find(new(key)).ToArray(), sample.KeyShares[index]))
            .ToList();
        var sets = subjects.GroupBy(subject => string.Join(' ', subject.Predicates))
            .Select(alike => alike.First() with { Subjects = generation.Footer.DistinctSubjects * alike.Sum(subject => subject.Subjects) })
            .OrderByDescending(set => set.Subjects)
            .ToList();
        return sets.Count <= most ? sets : [.. sets.Take(most), new([], sets.Skip(most).Sum(set => set.Subjects))];
    }
}
