using System.Numerics;
using System.Runtime.InteropServices;

namespace GraphEndpoint.Planning.JoinOrdering;

/// <summary>What holds for the rows of a set of units, in whichever order they were joined.</summary>
/// <param name="Set">The units, with the eager conditions that they allow.</param>
/// <param name="Rows">How many rows there are.</param>
/// <param name="Certain">The variables that every row binds.</param>
/// <param name="Possible">The variables that a row may bind.</param>
/// <param name="Interesting">The variables that something may still look up, so that an order on one is worth keeping.</param>
/// <param name="Neighbours">The producers outside the set that share a variable with it, or have none.</param>
/// <param name="Testable">The dear conditions outside the set whose variables have their final values.</param>
/// <param name="CanBuild">Whether the rows may fill a hash table.</param>
internal sealed record Subset(
    ulong Set, double Rows, ulong Certain, ulong Possible, ulong Interesting, ulong Neighbours, ulong Testable, bool CanBuild)
{
    public int Width => BitOperations.PopCount(Possible);
}

/// <summary>Derives each subset of a join's units once.</summary>
internal sealed class Subsets(JoinProblem problem)
{
    private readonly Dictionary<ulong, Subset> known = new(4 * problem.Units.Length);

    public Subset this[ulong set] =>
        CollectionsMarshal.GetValueRefOrAddDefault(known, set & ~problem.Eager, out _) ??= Derive(set & ~problem.Eager);

    /// <summary>The rows of exactly these units, and of the incoming rows if the set has <see cref="JoinProblem.Main"/>.</summary>
    public double RowsOf(ulong set)
    {
        var rows = problem.Patterns.RowsOf(set & problem.Triples);
        var hasInput = problem.HasInput && (set & JoinProblem.Main) != 0;
        var operands = set & problem.Producers & ~problem.Triples;
        if (hasInput || operands != 0)
        {
            rows = JoinOthers(rows, set & problem.Triples, operands, hasInput);
        }

        return rows * ShareOf(set, among: set);
    }

    /// <summary>The share that the conditions in a set keep of the rows of some units.</summary>
    public double ShareOf(ulong set, ulong among)
    {
        var share = 1.0;
        foreach (var index in new Bits(set & ~problem.Producers & ~JoinProblem.Main))
        {
            share *= problem.Units[index] is ConditionUnit { Test: not null }
                ? problem.Spatial!.ShareOf(index, among)
                : problem.Units[index].Rows;
        }

        return share;
    }

    private Subset Derive(ulong set)
    {
        var isMain = (set & JoinProblem.Main) != 0;
        var (certain, possible) = isMain ? (problem.InputCertain, problem.InputPossible) : (0, 0);
        var outside = 0UL;
        var canBuild = !isMain;
        foreach (var index in new Bits(problem.Producers))
        {
            var unit = problem.Units[index];
            if ((set >> index & 1) == 0)
            {
                outside |= unit.Possible;
                continue;
            }

            certain |= unit.Certain;
            possible |= unit.Possible;
            canBuild &= unit.CanBuild;
        }

        var neighbours = 0UL;
        foreach (var index in new Bits(problem.Producers & ~set))
        {
            var variables = problem.Units[index].Possible;
            neighbours |= variables == 0 || (variables & possible) != 0 ? 1UL << index : 0;
        }

        var hasRows = (set & problem.Producers) != 0 || (isMain && problem.HasInput);
        var open = (outside | (isMain ? 0 : problem.InputPossible)) & ~certain;
        var ready = 0UL;
        var interesting = outside | problem.LaterKeys;
        foreach (var index in new Bits(Bits.Below(problem.Units.Length) & ~problem.Producers & ~set))
        {
            var condition = (ConditionUnit)problem.Units[index];
            ready |= hasRows && (condition.Reads & open) == 0 && (isMain || condition.CanBuild) ? 1UL << index : 0;
            interesting |= condition.Condition.Facts.HasExists ? condition.Reads : 0;
        }

        set |= ready & problem.Eager;
        return new(set, RowsOf(set), certain, possible, interesting, neighbours, ready & ~problem.Eager, canBuild);
    }

    /// <summary>Where several parts bind a variable, the smallest of their domains is taken to lie within the others.</summary>
    private double JoinOthers(double rows, ulong triples, ulong operands, bool hasInput)
    {
        var inTriples = 0UL;
        foreach (var index in new Bits(triples))
        {
            inTriples |= problem.Units[index].Possible;
        }

        var seen = inTriples | (hasInput ? problem.InputPossible : 0);
        var shared = inTriples & (hasInput ? problem.InputPossible : 0);
        var logarithm = Math.Log(rows) + (hasInput ? Math.Log(problem.Input.Rows) : 0);
        foreach (var index in new Bits(operands))
        {
            logarithm += Math.Log(problem.Units[index].Rows);
            shared |= seen & problem.Units[index].Possible;
            seen |= problem.Units[index].Possible;
        }

        var patterns = (shared & inTriples) == 0 ? null : problem.Patterns.Of(triples);
        foreach (var bit in new Bits(shared))
        {
            var smallest = double.PositiveInfinity;
            Divide((inTriples >> bit & 1) != 0 ? patterns : null);
            Divide(hasInput && (problem.InputPossible >> bit & 1) != 0 ? problem.Input : null);
            foreach (var index in new Bits(operands))
            {
                Divide((problem.Units[index].Possible >> bit & 1) != 0 ? ((OperandUnit)problem.Units[index]).Estimate : null);
            }

            var lift = hasInput ? patterns?.LiftFrom(problem.Input, problem.VariableAt(bit)) : null;
            logarithm += Math.Log(smallest * (lift ?? 1));

            void Divide(Cardinality? part)
            {
                if (part is not null)
                {
                    var domain = Math.Max(1, part.Domains.GetValueOrDefault(problem.VariableAt(bit), 1));
                    logarithm -= Math.Log(domain);
                    smallest = Math.Min(smallest, domain);
                }
            }
        }

        return Math.Min(Math.Exp(logarithm), Cardinality.MostRows);
    }
}
