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

/// <summary>What is left to plan of a join: operands in any order, and conditions on the whole.</summary>
internal sealed class JoinWork
{
    /// <summary>Ties in planning go to the earlier pattern, so this keeps a plan from depending on the order of the text.</summary>
    private static readonly Comparer<TriplePattern> FixedOrder = Comparer<TriplePattern>.Create((left, right) =>
        Compare(left.Predicate, right.Predicate) is var byPredicate and not 0 ? byPredicate
        : Compare(left.Subject, right.Subject) is var bySubject and not 0 ? bySubject
        : Compare(left.Object, right.Object));

    private readonly HashSet<Operator> components = new(ReferenceEqualityComparer.Instance);
    private readonly List<Operator> operands = [];

    /// <summary>By variable, how many of the operands may bind it.</summary>
    private readonly Dictionary<Variable, int> binders = [];

    public IReadOnlyList<Operator> Operands => operands;

    public List<Expression> Conditions { get; } = [];

    /// <summary>Whether the operand is a connected set of triple patterns without constraints.</summary>
    public bool IsComponent(Operator operand) => components.Contains(operand);

    /// <summary>Adds an operand, in pieces if its constraints then still see what they would see on their own.</summary>
    public void Add(Operator operand)
    {
        if (operand is Join || (operand is GraphPattern pattern && pattern.Constraints.All(each => IsSelfContained(each, pattern))))
        {
            Expand(operand);
        }
        else
        {
            AddWhole(operand);
        }
    }

    /// <summary>Adds the inputs of a join, or the components and constraints of a pattern.</summary>
    public void Expand(Operator node)
    {
        foreach (var input in node.GetInputs())
        {
            Add(input);
        }

        if (node is GraphPattern pattern)
        {
            Conditions.AddRange(pattern.Constraints);
            var sets = pattern.Triples.Count == 1 ? [pattern.Triples] : PatternComponents.Of([.. pattern.Triples.Order(FixedOrder)]);
            foreach (var triples in sets)
            {
                AddWhole(new GraphPattern(triples));
                components.Add(Operands[^1]);
            }
        }
    }

    public Operator Take(int index)
    {
        var operand = operands[index];
        operands.RemoveAt(index);
        CountBinders(operand, -1);
        return operand;
    }

    public bool MayStillBind(Variable variable) => binders.GetValueOrDefault(variable) > 0;

    /// <summary>Removes the conditions that pass a test and returns them, the cheapest first.</summary>
    public List<Expression> TakeConditions(Predicate<Expression> test)
    {
        var taken = Conditions.FindAll(test);
        Conditions.RemoveAll(test);
        return taken.Count < 2 ? taken : [.. taken.OrderBy(condition => (condition.Facts.HasExists, condition.Facts.Size))];
    }

    private void AddWhole(Operator operand)
    {
        operands.Add(operand);
        CountBinders(operand, +1);
    }

    private void CountBinders(Operator operand, int change)
    {
        foreach (var variable in operand.Possible)
        {
            binders[variable] = binders.GetValueOrDefault(variable) + change;
        }
    }

    private static int Compare(Atom left, Atom right) => string.CompareOrdinal(TextOf(left), TextOf(right));

    private static string TextOf(Atom atom) => atom switch
    {
        Variable variable => variable.Name,
        Constant { Term: Iri iri } => iri.Value,
        _ => atom.ToString(),
    };

    private static bool IsSelfContained(Expression constraint, GraphPattern pattern) =>
        constraint.Facts.IsStable && constraint.Variables.IsSubsetOf(pattern.Certain);
}
