using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Planning;

/// <summary>A semi-join as a condition on its left side, so that it is placed as early as a filter would be.</summary>
internal sealed record PartnerTest(SemiJoin Join) : Expression
{
    protected override ExpressionFacts DeriveFacts() => new(
        Join.Right.Possible | VariableSet.UnionOf(Join.Conditions, condition => condition.Variables),
        Join.Conditions.All(condition => condition.Facts.IsStable),
        HasExists: true,
        Join.Right.Facts.Size);
}

/// <summary>A join taken apart: triple patterns and other operands in any order, and conditions on the whole.</summary>
internal sealed class JoinWork
{
    public List<TriplePattern> Triples { get; } = [];

    public List<Operator> Operands { get; } = [];

    public List<Expression> Conditions { get; } = [];

    /// <summary>Adds an operand, in pieces if its constraints then still see what they would see on their own.</summary>
    public void Add(Operator operand)
    {
        if (operand is Join || (operand is GraphPattern pattern && IsSelfContained(pattern)))
        {
            Expand(operand);
        }
        else
        {
            Operands.Add(operand);
        }
    }

    /// <summary>Adds the inputs of a join, or the triples and constraints of a pattern.</summary>
    public void Expand(Operator node)
    {
        foreach (var input in node.GetInputs())
        {
            Add(input);
        }

        if (node is GraphPattern pattern)
        {
            Conditions.AddRange(pattern.Constraints.Span);
            Triples.AddRange(pattern.Triples.Span);
        }
    }

    /// <summary>Ties in planning go to the earlier part, so this keeps a plan from depending on the order of the text.</summary>
    public void Sort()
    {
        Triples.Sort(static (left, right) =>
            Compare(left.Predicate, right.Predicate) is var byPredicate and not 0 ? byPredicate
            : Compare(left.Subject, right.Subject) is var bySubject and not 0 ? bySubject
            : Compare(left.Object, right.Object));
        SortBy(Operands, static operand => $"{operand.Facts.Size:D6} {operand.GetType().Name} {NamesOf(operand.Facts.Mentioned)}");
        SortBy(Conditions, static each => $"{each.Facts.Size:D6} {(each as Call)?.Function} {NamesOf(each.Variables)}");
    }

    private static void SortBy<T>(List<T> items, Func<T, string> keyOf)
    {
        if (items.Count > 1)
        {
            T[] sorted = [.. items.OrderBy(keyOf, StringComparer.Ordinal)];
            items.Clear();
            items.AddRange(sorted);
        }
    }

    private static string NamesOf(VariableSet variables)
    {
        var names = new string[variables.Count];
        for (var index = 0; index < names.Length; index++)
        {
            names[index] = variables[index].Name;
        }

        Array.Sort(names, StringComparer.Ordinal);
        return string.Join(' ', names);
    }

    private static int Compare(Atom left, Atom right) => string.CompareOrdinal(TextOf(left), TextOf(right));

    private static string TextOf(Atom atom) => atom switch
    {
        Variable variable => variable.Name,
        Constant { Term: Iri iri } => iri.Value,
        _ => atom.ToString(),
    };

    private static bool IsSelfContained(GraphPattern pattern)
    {
        foreach (var constraint in pattern.Constraints)
        {
            if (!constraint.Facts.IsStable || !constraint.Variables.IsSubsetOf(pattern.Certain))
            {
                return false;
            }
        }

        return true;
    }
}
