using GraphEndpoint.Formats;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Storage;

namespace GraphEndpoint.Execution;

/// <summary>The way from a lowered query to its result, stage by stage, on one snapshot and one thread.</summary>
internal sealed class Engine(Snapshot snapshot, QueryModel lowered, bool unionDefaultGraph, CancellationToken cancellation = default)
{
    private readonly DatasetView data = new(snapshot, lowered.Dataset, unionDefaultGraph);

    /// <summary>Answers the rules' questions from this data.</summary>
    public IDataAdvisor Advisor => field ??= new DataAdvisor(data, cancellation);

    public RewriteResult Rewrite(RulePipeline rules, RewriteOptions? options = null) =>
        RuleDriver.Rewrite(lowered, rules, (options ?? new()) with { Advisor = options?.Advisor ?? Advisor, Cancellation = cancellation });

    /// <summary>Plans the lowered graph, or any that it was rewritten to.</summary>
    public QueryPlan Plan(QueryModel graph, PlannerKind kind = PlannerKind.Auto) => Planner.Plan(graph, data, kind, cancellation);

    /// <summary>Nothing is computed until the result is read. Disposing it disposes the owner.</summary>
    public QueryResult Execute(QueryPlan plan, IDisposable? owner = null, Profile? profile = null) =>
        Executor.Execute(lowered, plan, new QueryRun(data, plan.Width, lowered.BaseIri, cancellation) { Profile = profile }, owner);
}
