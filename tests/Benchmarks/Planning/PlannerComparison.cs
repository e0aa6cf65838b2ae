using GraphEndpoint.Execution;
using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.Planning;
using GraphEndpoint.Planning.JoinOrdering;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Storage;
using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks.Planning;

/// <summary>Times planning and running apart, under each planner, in this process. Results are read as ids and not written.</summary>
internal static class PlannerComparison
{
    private static readonly PlannerKind[] Kinds = [PlannerKind.Edmonds, PlannerKind.Dp, PlannerKind.Auto];

    /// <summary>False if two planners give different numbers of rows.</summary>
    public static bool Run(BenchmarkSet set, string folder)
    {
        using var database = GraphDatabase.Open(folder);
        using var snapshot = database.Acquire();

        // The first pass lets the runtime compile everything.
        var rows = new List<(Query Query, double[] Times, bool Agree)>();
        for (var pass = 0; pass < 2; pass++)
        {
            rows = [.. set.Queries.Select(query => Measure(snapshot, query))];
        }

        Console.WriteLine($"## {set.Name}: planners, µs\n");
        var names = Array.ConvertAll(Kinds, kind => kind.ToString().ToLowerInvariant());
        WriteHeader(["query", "rewrite", .. names.Select(name => $"plan {name}"), "plan cached", .. names.Select(name => $"run {name}")]);
        foreach (var (query, times, agree) in rows)
        {
            WriteRow([agree ? query.Name : $"{query.Name} (ANSWERS DIFFER)", .. times.Select(time => Figure(time))]);
        }

        var means = rows[0].Times.Select((_, column) => rows.Select(row => row.Times[column]).GeometricMean());
        WriteRow(["geometric mean", .. means.Select(Figure)]);
        Console.WriteLine();
        return rows.TrueForAll(row => row.Agree);
    }

    private static (Query, double[], bool) Measure(Snapshot snapshot, Query query)
    {
        var lowered = SparqlParser.Parse(query.Text);
        var rewriting = Time(lowered, engine => engine.Rewrite(RulePipeline.Default), out var rewritten);
        var plans = new QueryPlan[Kinds.Length];
        var planning = Kinds.Select((kind, at) => Time(lowered, engine => engine.Plan(rewritten.Graph, kind), out plans[at])).ToList();
        var cached = Time(lowered, engine => engine.Plan(rewritten.Graph), out _, new JoinOrderCache());
        var counts = new long[Kinds.Length];
        var running = plans.Select((plan, index) => Time(lowered, engine => Runs.CountRows(engine, plan), out counts[index])).ToList();
        return (query, [rewriting, .. planning, cached, .. running], counts.Distinct().Count() == 1);

        double Time<T>(QueryModel model, Func<Engine, T> work, out T result, JoinOrderCache? orders = null)
        {
            var last = default(T)!;
            var time = Runs.Least(() =>
            {
                using var engine = new Engine(snapshot, model, unionDefaultGraph: false) { JoinOrders = orders };
                last = work(engine);
            });
            result = last;
            return time.TotalMicroseconds;
        }
    }
}
