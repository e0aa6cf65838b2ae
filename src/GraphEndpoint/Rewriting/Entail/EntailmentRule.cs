using System.Runtime.CompilerServices;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Rewriting.Normalize;

namespace GraphEndpoint.Rewriting.Entail;

/// <summary>The ways in which a triple pattern can hold, each binding all its variables.</summary>
/// <param name="Ways">They may bind variables of their own too.</param>
/// <param name="MayRepeat">Whether one statement may be derived more than once.</param>
internal sealed record Derivation(Seq<Operator> Ways, bool MayRepeat = true);

/// <summary>
/// Makes patterns match statements that follow from the stored ones. Unlike any other rule it changes the answer, and so
/// defines what the others have to keep. Its result reads the stored statements, so the driver applies it only once.
/// </summary>
internal abstract class EntailmentRule : Rule<Operator>
{
    public const string PhaseName = "entail";

    /// <summary>Up to so many combinations of ways, each gets a copy of the other triple patterns and is planned as a whole.</summary>
    private const int MostBranches = 16;

    protected sealed override Operator? Apply(Operator node, Site site) => node switch
    {
        GraphPattern pattern => Entail(pattern, site),
        PathPattern { Path: not RepeatedPath } path => EntailSteps(path, site),
        _ => null,
    };

    /// <summary>The ways for one triple of a pattern, or null if only stored statements match it.</summary>
    protected abstract Derivation? Derive(TriplePattern triple, Seq<TriplePattern> pattern, Site site);

    private Operator? Entail(GraphPattern pattern, Site site)
    {
        var derivations = pattern.Triples.Map(triple => Derive(triple, pattern.Triples, site));
        if (derivations.FindIndex(each => each is not null) < 0)
        {
            return null;
        }

        var stored = pattern.Triples.Where((_, index) => derivations[index] is null).ToSeq();
        var derived = derivations.OfType<Derivation>().ToSeq();
        Operator solutions = new Project(Combine(stored.IsEmpty ? [] : [new GraphPattern(stored)], derived), pattern.Possible);

        // The matches of a pattern are a set. One DISTINCT around all of it leaves its constants and joins inside.
        var needsDistinct = derived.Any(each => each.MayRepeat) && site.Usage.CountsDuplicates;
        return Filter.Of(needsDistinct ? new Distinct(solutions) : solutions, pattern.Constraints);
    }

    private static Operator Combine(Seq<Operator> stored, Seq<Derivation> derived)
    {
        Seq<Seq<Operator>> branches = [stored];
        foreach (var ways in derived.Map(each => each.Ways))
        {
            var choices = branches.Count * ways.Count <= MostBranches ? ways : [Union.Of(ways)];
            branches = branches.SelectMany(branch => choices.Select(Seq<Operator> (way) => [.. branch, way])).ToSeq();
        }

        return Union.Of(branches.Map(Join.Of));
    }

    /// <summary>Spells the path out, if one of its steps has derived statements. Repetitions and negated sets take stored ones.</summary>
    private Operator? EntailSteps(PathPattern path, Site site)
    {
        var isChanged = false;
        var result = Spell(path);
        return isChanged ? result : null;

        Operator Spell(Operator node)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            if (node is PathPattern step && ExpandPath.Expand(step, site) is { } expanded)
            {
                return Spell(expanded);
            }

            if (node is GraphPattern pattern && Entail(pattern, site) is { } entailed)
            {
                isChanged = true;
                return entailed;
            }

            return node.WithInputs(node.GetInputs().Map(Spell));
        }
    }
}
