using System.Diagnostics;
using GraphEndpoint.Execution;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.QueryGraph.Printing;
using GraphEndpoint.Rewriting;

namespace GraphEndpoint.Explaining;

/// <summary>Takes one query through the engine, and keeps what there is to see.</summary>
internal sealed class Explainer(ExplainOptions options, CancellationToken cancellation)
{
    public const int MostSteps = 1000;

    /// <summary>Each step holds a whole graph, so all of them together grow with the square of the query.</summary>
    private const long MostCharactersInSteps = 2_000_000;

    private readonly List<(string Activity, TimeSpan Time)> times = [];
    private readonly List<string> warnings = [];

    public Explanation Explain(Func<QueryModel> parse, Func<QueryModel, Engine> engineFor, RulePipeline rules, PlannerKind planner)
    {
        var lowered = Timed("parse", parse);
        using var engine = engineFor(lowered);
        engine.Tuning = engine.Tuning with { PricesAlternatives = true };

        // Tracing takes longer than rewriting does, so what is timed is a rewrite without it.
        var timed = options.Analyze ? Timed("rewrite", () => engine.Rewrite(rules)) : null;
        var traced = engine.Rewrite(rules, new() { Trace = true, MostTraced = MostSteps });
        var graph = (timed ?? traced).Graph;
        var plan = Timed("plan", () => engine.Plan(graph, planner));
        warnings.AddRange(traced.Warnings);

        // All that can be cancelled comes before the run, so that a run that is stopped still has its explanation.
        var notation = new Notation(lowered);
        var first = DiagramBuilder.Build(lowered, notation, cancellation);
        return new(
            first,
            StepsOf(traced, first, notation),
            traced.FiringCount,
            warnings,
            DiagramBuilder.Build(graph, notation, cancellation),
            SparqlPrinter.Print(graph, cancellation),
            new PlanOutline(notation, engine.EncodingOf).Of(plan.Body),
            options.Analyze ? Run(engine, plan) : null);
    }

    /// <summary>Roughly how long a diagram is in any format.</summary>
    private static long CharactersIn(Diagram diagram)
    {
        const int Overhead = 40;
        var texts = diagram.Boxes.SelectMany(box => box.Lines.Concat(box.Provides ?? []).Append(box.Detail))
            .Concat(diagram.Flows.SelectMany(flow => flow.Variables ?? []));
        return texts.Sum(text => text.Length + 4L) + (Overhead * (diagram.Boxes.Count + diagram.Flows.Count));
    }

    private List<RewriteStep> StepsOf(RewriteResult traced, Diagram before, Notation notation)
    {
        var steps = new List<RewriteStep>();
        var charactersLeft = options.ShowsChanges ? MostCharactersInSteps : 0;
        foreach (var firing in traced.Firings)
        {
            GraphChange? change = null;
            if (charactersLeft > 0)
            {
                var after = DiagramBuilder.Build(firing.Graph, notation, cancellation);
                charactersLeft -= CharactersIn(after);
                change = charactersLeft > 0 ? GraphChange.Between(before, after) : null;
                before = after;
            }

            steps.Add(new(RuleDescription.Of(firing.Rule), firing.Phase, change));
        }

        if (steps.Count < traced.FiringCount)
        {
            warnings.Add($"only the first {steps.Count} of {traced.FiringCount} firings are listed");
        }

        if (options.ShowsChanges && steps.FindIndex(step => step.Change is null) is >= 0 and var shown)
        {
            warnings.Add($"the graphs are large, so only the first {shown} of {traced.FiringCount} firings come with their change");
        }

        return steps;
    }

    private Analysis Run(Engine engine, QueryPlan plan)
    {
        var profile = new Profile();
        var rows = 0L;
        var isComplete = Timed("run", () =>
        {
            try
            {
                using var result = engine.Execute(plan, profile: profile);
                foreach (var batch in result.Rows)
                {
                    rows += batch.Count;
                }

                return true;
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                return false;
            }
        });
        return new(profile, rows, isComplete, times.ToSeq(), engine.PeakMemory);
    }

    private T Timed<T>(string activity, Func<T> work)
    {
        var start = Stopwatch.GetTimestamp();
        var result = work();
        times.Add((activity, Stopwatch.GetElapsedTime(start)));
        return result;
    }
}
