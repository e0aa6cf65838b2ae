using System.Numerics;

namespace GraphEndpoint.Storage.Loading;

/// <summary>A statement in the numbers of its run. Predicates and graphs are numbered apart from the terms.</summary>
internal readonly record struct RunStatement(int Subject, int Object, int Predicate, int Graph);

/// <summary>A predicate of a run: its number as a term, and how many statements use it.</summary>
internal record struct RunPredicate(int Term, int StatementCount);

/// <summary>As much of the input as one thread can sort in memory, waiting on disk for the next phase.</summary>
internal sealed class Run(SpoolFile file)
{
    /// <summary>Stands for the term of the default graph, which has none.</summary>
    public const int NoTerm = -1;

    /// <summary>The <see cref="RunStatement"/>s, as they were read.</summary>
    public Spool Statements { get; } = new(file);

    /// <summary>The length and bytes of each key that is not inline, in ascending order.</summary>
    public Spool Keys { get; } = new(file);

    /// <summary>The id of each term: first the inline ones, then, once they are numbered, those of <see cref="Keys"/>.</summary>
    public Spool Ids { get; } = new(file);

    /// <summary>
    /// The term number for each of <see cref="Ids"/>; each <see cref="RunPredicate"/>; each graph's term number.
    /// </summary>
    public Spool Numbers { get; } = new(file);

    public int StatementCount { get; set; }

    public int TermCount { get; set; }

    public int KeyCount { get; set; }

    public int PredicateCount { get; set; }

    public int GraphCount { get; set; }

    /// <summary>The bits needed to tell so many things apart.</summary>
    public static int BitsFor(int count) => 32 - BitOperations.LeadingZeroCount((uint)count - 1);
}
