using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Functions.Periods;

/// <summary>What the functions on periods compute. Lowering has checked how many arguments they have.</summary>
internal static class PeriodFunctions
{
    private delegate Value OfPair(in Period first, in Period second);

    private delegate Value OfSet(PeriodSet set, ReadOnlySpan<Value> others);

    public static ScalarFunction? Find(Iri name) => PeriodSignatures.Named(name) switch
    {
        null => null,
        PeriodFunction.Intersects => Lift((in first, in second) => Value.Of(!first.Intersect(second).IsEmpty)),
        PeriodFunction.IntersectionFrom => Lift((in first, in second) => first.Intersect(second).From),
        PeriodFunction.IntersectionUntil => Lift((in first, in second) => first.Intersect(second).Until),
        PeriodFunction.HoldsAt => HoldsAt,
        PeriodFunction.PeriodLength => Length,
        PeriodFunction.Longest => LiftOnSet((set, _) => PeriodSet.Spell(set.Maximal.MaxBy(period => period.Length))),
        PeriodFunction.Enclosing => LiftOnSet(Enclosing),
        PeriodFunction.From => LiftOnSet((set, _) => set.Maximal[0].From),
        PeriodFunction.Until => LiftOnSet((set, _) => set.Maximal[^1].Until),
        var relation => Lift((in first, in second) => Value.Of(first.RelationTo(second) == relation)),
    };

    private static ScalarFunction Lift(OfPair function) => args =>
        Period.Of(args[0], args[1]) is { } first && Period.Of(args[2], args[3]) is { } second ? function(first, second) : Value.Error;

    /// <summary>Keeps the last set, since the rows of one group tend to come together. A set without periods is an error.</summary>
    private static ScalarFunction LiftOnSet(OfSet function)
    {
        var literal = Value.Error;
        PeriodSet? set = null;
        return args =>
        {
            if (!args[0].IsSameTerm(literal))
            {
                literal = args[0];
                set = PeriodSet.Parse(literal);
            }

            return set is { Maximal.Count: > 0 } ? function(set, args[1..]) : Value.Error;
        };
    }

    private static Value HoldsAt(ReadOnlySpan<Value> args) =>
        Period.Of(args[0], args[1]) is { } period && args[2].IsMoment ? Value.Of(period.HoldsAt(Period.InstantOf(args[2]))) : Value.Error;

    /// <summary>In seconds. That of an open period is infinite and no error, so that it sorts as the longest.</summary>
    private static Value Length(ReadOnlySpan<Value> args)
    {
        if (Period.Of(args[0], args[1]) is not { } period)
        {
            return Value.Error;
        }

        if (period.IsOpen)
        {
            return Value.OfFloating(ValueKind.Double, double.PositiveInfinity);
        }

        var seconds = new ExactNumber(period.Length, 9).Trim(minimumScale: 0);
        return Value.OfExact(seconds.Scale == 0 ? ValueKind.Integer : ValueKind.Decimal, seconds);
    }

    private static Value Enclosing(PeriodSet set, ReadOnlySpan<Value> ends) =>
        Period.Of(ends[0], ends[1]) is { } period && set.Enclosing(period) is { } maximal ? PeriodSet.Spell(maximal) : Value.Error;
}
