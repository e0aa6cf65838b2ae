using System.Runtime.CompilerServices;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Rewriting.Restructure;

/// <summary>A variable that has the start or the end of a period. An optional one is unbound only if the graph has none.</summary>
internal sealed record PeriodSide(PeriodHolder Holder, bool IsStart, Variable Value, bool IsOptional);

/// <summary>What a start must not be after, or an end before.</summary>
/// <param name="Side">The start or the end.</param>
/// <param name="Instant">The limit, if it is known in every row.</param>
/// <param name="Other">The resource whose end, or start, is the limit.</param>
internal sealed record PeriodLimit(PeriodSide Side, Expression? Instant, PeriodHolder? Other);

/// <summary>Collects what an operator says of periods, with those below it of which each of its solutions extends one.</summary>
internal sealed class PeriodLimits(Site site, VariableSet substituted)
{
    private readonly List<PeriodSide> sides = [];
    private readonly List<Extend> bindings = [];

    public List<PeriodLimit> All { get; } = [];

    /// <summary>The searches that are there already.</summary>
    public List<Expression> Searches { get; } = [];

    /// <summary>The inputs that give a part of each of an operator's solutions, from the same graph.</summary>
    public static Seq<Operator> RequiredInputsOf(Operator node) => node switch
    {
        Join => node.GetInputs(),
        Filter or Extend or BinaryOperator => [node.GetInputs()[0]],
        _ => [],
    };

    /// <summary>A resource with neither property is not in the index.</summary>
    public bool IsIndexed(PeriodHolder holder) => sides.Exists(side => side.Holder == holder && !side.IsOptional);

    /// <summary>Reads an operator, and conditions on its solutions that see some variables for certain.</summary>
    public void Read(Operator node, Seq<Expression> conditions, VariableSet certain)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var (firstSide, firstBinding) = (sides.Count, bindings.Count);
        foreach (var input in RequiredInputsOf(node))
        {
            Read(input, [], []);
        }

        AddFactsOf(node);
        foreach (var condition in node is BinaryOperator ? [] : node.GetConditions())
        {
            AddLimits(condition, new(sides[firstSide..], bindings[firstBinding..], node.Certain));
        }

        foreach (var condition in conditions)
        {
            AddLimits(condition, new(sides[firstSide..], bindings[firstBinding..], certain));
        }
    }

    private void AddFactsOf(Operator node)
    {
        switch (node)
        {
            case GraphPattern pattern:
                sides.AddRange(pattern.Triples.SelectMany(triple => SidesOf(triple, isOptional: false)));
                break;
            case LeftJoin { Right: GraphPattern { Triples: [var triple, ..] } right } join when SidesOf(triple, isOptional: true).Any()
                && SearchPeriods.IsBare(site, join, right) && SearchPeriods.AloneBinds(site, join, triple):
                sides.AddRange(SidesOf(triple, isOptional: true));
                break;
            case Extend { Expression.Facts: { IsStable: true, HasExists: false } facts } bind
                when facts.Variables.IsSubsetOf(bind.Input.Certain):
                bindings.Add(bind);
                break;
        }
    }

    private IEnumerable<PeriodSide> SidesOf(TriplePattern triple, bool isOptional)
    {
        if (triple is not { Subject: Variable subject, Predicate: Constant { Term: Iri property }, Object: Variable value })
        {
            yield break;
        }

        foreach (var (from, until) in site.Periods)
        {
            if (from == property)
            {
                yield return new(new(subject, from, until), IsStart: true, value, isOptional);
            }

            if (until == property)
            {
                yield return new(new(subject, from, until), IsStart: false, value, isOptional);
            }
        }
    }

    private void AddLimits(Expression condition, Scope scope)
    {
        if (PeriodSearch.IsOne(condition))
        {
            Searches.Add(condition);
        }

        if (Precedence.Of(condition) is not { } precedence)
        {
            return;
        }

        foreach (var side in scope.Sides)
        {
            var (own, limit) = side.IsStart ? (precedence.Earlier, precedence.Later) : (precedence.Later, precedence.Earlier);
            if (Precedence.VariableOf(own, mayBeText: true) == side.Value)
            {
                var excused = precedence.Excused.Without(side.Value) - scope.Certain;
                All.Add(new(side, excused.IsEmpty ? InstantOf(limit, scope) : null, OtherOf(limit, side, excused, scope)));
            }
        }
    }

    /// <summary>A BIND is seen through, since the planner cannot know that its variable has a value.</summary>
    private Expression? InstantOf(Expression limit, Scope scope)
    {
        var instant = scope.Bindings.Find(bind => bind.Variable == limit)?.Expression ?? limit;
        return !instant.Facts.HasExists && SearchPeriods.IsKnown(site, instant, scope.Certain | substituted) ? instant : null;
    }

    private static PeriodHolder? OtherOf(Expression limit, PeriodSide side, VariableSet excused, Scope scope) =>
        Precedence.VariableOf(limit, mayBeText: false) is { } value && excused.Without(value).IsEmpty
            ? scope.Sides.Find(other => other.Value == value && other.IsStart != side.IsStart)?.Holder
            : null;

    /// <summary>What a condition sees.</summary>
    private sealed record Scope(List<PeriodSide> Sides, List<Extend> Bindings, VariableSet Certain);
}
