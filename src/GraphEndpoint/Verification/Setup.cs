using GraphEndpoint.Execution;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Storage.Periods;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Verification;

/// <summary>How to rewrite a query that is under test.</summary>
internal sealed record Setup(RulePipeline Rules)
{
    /// <summary>Whether rules that go by cost fire wherever they may.</summary>
    public bool IgnoresCosts { get; init; }

    /// <summary>If set, rules that go by cost fire at random.</summary>
    public int? CostSeed { get; init; }

    public Guard? IgnoredGuard { get; init; }

    /// <summary>Rewrites, keeping and validating the graph after each firing.</summary>
    public RewriteResult Rewrite(Engine engine)
    {
        var random = CostSeed is { } seed ? new Random(seed) : null;
        var advisor = IgnoresCosts || random is not null ? new Advisor(engine.Advisor, random) : null;
        return engine.Rewrite(Rules, new() { Trace = true, Advisor = advisor, IgnoredGuard = IgnoredGuard });
    }

    private sealed class Advisor(IDataAdvisor truth, Random? random) : IDataAdvisor
    {
        public IStatementFacts Statements => truth.Statements;

        public IReadOnlyList<PeriodProperties> Periods => truth.Periods;

        public bool IsCheaper(Operator original, Func<Operator> replacement) => random is null || random.Next(2) == 0;

        public TermKinds KindsOfObjects(Iri predicate) => truth.KindsOfObjects(predicate);
    }
}
