using GraphEndpoint.Planning;
using GraphEndpoint.Planning.JoinOrdering;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.QueryGraph.Printing;
using GraphEndpoint.Storage;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Planning;

/// <summary>Data that is large enough for the join methods to differ, and plans on it.</summary>
public sealed class PlanningData : IDisposable
{
    private const int Nodes = 20_000;

    public PlanningData()
    {
        var data = Enumerable.Range(0, Nodes).Select(n =>
            $":n{n} a :Node; :next :n{(n + 1) % Nodes}, :n{n * 7 % Nodes}; :colour :c{n % 4}; :size {n}; :label 'node {n}' . "
            + $":n{n} :group :g{(n < 10_000 ? 0 : n / 10)} . "
            + (n < 3 ? $":n{n} :rare :n{n + 9} . " : "")
            + (n % 100 == 0 ? $":n{n} :some :n{n + 1}; :tag :t{n % 1000} . " : "")
            + (n < 10 ? $":t{n * 100} :kind :k{n % 2} . " : ""));
        Data = new(string.Concat(data));
        Snapshot = Data.Database.Acquire();
    }

    internal TestDatabase Data { get; }

    private Snapshot Snapshot { get; }

    public void Dispose()
    {
        Snapshot.Dispose();
        Data.Dispose();
    }

    internal DatasetView View(JoinMethod? forced = null, JoinOrderCache? cache = null, long memory = QueryMemory.DefaultLimit) =>
        new(Snapshot, null, unionDefaultGraph: false, memory) { Tuning = new() { Join = forced }, JoinOrders = cache };

    internal Seq<Step> Plan(string query, PlannerKind kind = PlannerKind.Dp, DatasetView? view = null) =>
        Planner.Plan(TestDatabase.Parse(query), view ?? View(), kind).Body;

    /// <summary>Every step in words, those of nested pipelines in brackets.</summary>
    internal string Outline(string query, PlannerKind kind = PlannerKind.Dp, DatasetView? view = null)
    {
        return Describe(new PlanOutline(new Notation(TestDatabase.Parse(query))).Of(Plan(query, kind, view)));

        static string Describe(Seq<StepOutline> steps) => string.Join("; ", steps.Select(step =>
            $"{step.Kind} {step.Detail}".Trim() + string.Concat(step.Pipelines.Select(pipeline => $" [{Describe(pipeline)}]"))));
    }

    internal static IEnumerable<Step> AllSteps(Seq<Step> steps) =>
        steps.SelectMany(step => step.GetPipelines().SelectMany(AllSteps).Prepend(step));
}
