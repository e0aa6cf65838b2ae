using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage.Periods;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Rewriting;

/// <summary>What rules may ask about the data that the query is about to run on.</summary>
internal interface IDataAdvisor
{
    IStatementFacts Statements { get; }

    /// <summary>The pairs of properties that give some resource a period.</summary>
    IReadOnlyList<PeriodProperties> Periods { get; }

    /// <summary>Whether an equivalent operator is estimated to be clearly cheaper. Any answer keeps the query right.</summary>
    bool IsCheaper(Operator original, Func<Operator> replacement);

    /// <summary>At least every kind that some object of the predicate has. Rules rely on this.</summary>
    TermKinds KindsOfObjects(Iri predicate);
}
