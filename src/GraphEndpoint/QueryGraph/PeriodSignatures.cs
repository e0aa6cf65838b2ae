using GraphEndpoint.Terms;

namespace GraphEndpoint.QueryGraph;

/// <summary>The IRIs of the functions on periods, and what they take.</summary>
internal static class PeriodSignatures
{
    /// <summary>The aggregate, which is written as a call of a function.</summary>
    public const string Coalesce = Ge.Namespace + "coalesce";

    /// <summary>The datatype of the aggregate's result.</summary>
    public const string PeriodsDatatype = Ge.Namespace + "periods";

    private static readonly Dictionary<Iri, PeriodFunction> ByName = Enum.GetValues<PeriodFunction>().ToDictionary(NameOf);

    public static PeriodFunction? Named(Iri name) => ByName.TryGetValue(name, out var function) ? function : null;

    public static Iri NameOf(PeriodFunction function)
    {
        var name = function.ToString();
        return new(Ge.Namespace + char.ToLowerInvariant(name[0]) + name[1..]);
    }

    public static int ArityOf(PeriodFunction function) => function switch
    {
        PeriodFunction.Longest or PeriodFunction.From or PeriodFunction.Until => 1,
        PeriodFunction.PeriodLength => 2,
        PeriodFunction.HoldsAt or PeriodFunction.Enclosing => 3,
        _ => 4,
    };

    /// <summary>The arguments that must have a value. The others are ends of periods, which are open without one.</summary>
    public static Seq<Expression> RequiredArguments(PeriodFunction function, Seq<Expression> arguments) => function switch
    {
        PeriodFunction.HoldsAt => [arguments[2]],
        PeriodFunction.Longest or PeriodFunction.Enclosing or PeriodFunction.From or PeriodFunction.Until => [arguments[0]],
        _ => [],
    };
}
