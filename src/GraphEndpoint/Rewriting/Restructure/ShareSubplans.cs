using System.Runtime.CompilerServices;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Restructure;

/// <summary>
/// Marks groupings and DISTINCTs that are alike but for their variables, so that one is computed for all. Other operators
/// are cheaper to look up row by row than to hold, and the pattern of an EXISTS differs from row to row.
/// </summary>
internal sealed class ShareSubplans : Rule<Operator>
{
    /// <summary>Each copy of BNODE() makes nodes of its own.</summary>
    private static readonly Guard Stable = new("stable");

    /// <summary>Inside GRAPH, the same text reads another graph.</summary>
    private static readonly Guard InDefaultGraph = new("in-default-graph");

    protected override Operator? Apply(Operator node, Site site)
    {
        if (!site.IsRoot)
        {
            return null;
        }

        var found = new Candidates(site);
        found.Collect(node);
        if (found.Operators.Count < 2)
        {
            return null;
        }

        // The largest go first, and all at once, as none of them can contain another.
        var repeated = found.Operators.Select(Shape.Of).GroupBy(shape => shape.Form).Where(alike => alike.Count() > 1);
        if (repeated.GroupBy(alike => alike.Key.Facts.Size).MaxBy(ofSize => ofSize.Key) is not { } largest)
        {
            return null;
        }

        var marks = new Dictionary<Operator, Shared>(ReferenceEqualityComparer.Instance);
        foreach (var (index, alike) in largest.Index())
        {
            foreach (var shape in alike)
            {
                marks[shape.Original] = new(shape.Original, found.LastNumber + 1 + index, shape.Columns);
            }
        }

        return Mark(node, marks, site);
    }

    private static bool MayEnter(Operator node, Site site) => node is not Shared && site.Holds(InDefaultGraph, node is not GraphSelection);

    private static Operator Mark(Operator node, Dictionary<Operator, Shared> marks, Site site) =>
        marks.GetValueOrDefault(node)
        ?? (MayEnter(node, site) ? node.WithInputs(node.GetInputs().Map(input => Mark(input, marks, site))) : node);

    private sealed class Candidates(Site site)
    {
        public List<Operator> Operators { get; } = [];

        public int LastNumber { get; private set; }

        public void Collect(Operator node, bool isEligible = true)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            LastNumber = Math.Max(LastNumber, (node as Shared)?.Number ?? 0);
            if (isEligible && node is Group or Distinct && site.Holds(Stable, node.Facts.IsStable))
            {
                Operators.Add(node);
            }

            foreach (var input in node.GetInputs())
            {
                Collect(input, isEligible && MayEnter(node, site));
            }
        }
    }

    /// <summary>An operator with its variables numbered in order of appearance, and its columns in that order.</summary>
    private sealed record Shape(Operator Original, Operator Form, Seq<Variable> Columns)
    {
        public static Shape Of(Operator node)
        {
            var numbered = new Dictionary<Variable, Variable>();
            var form = node.Rename(each => numbered.TryGetValue(each, out var known) ? known : numbered[each] = new(numbered.Count, "v"));
            return new(node, form, node.Possible.OrderBy(variable => numbered[variable].Index).ToSeq());
        }
    }
}
