using System.Runtime.CompilerServices;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Rewriting.Entail;

namespace GraphEndpoint.Rewriting;

/// <summary>
/// Runs a pipeline: phase after phase, each until no rule fires anywhere. It alone traces and validates firings,
/// caps the graph's growth, and stops rules that undo each other.
/// </summary>
internal sealed class RuleDriver
{
    /// <summary>The graph may grow to this multiple of its size, plus the allowance.</summary>
    private const int GrowthFactor = 4;
    private const int GrowthAllowance = 1000;

    private readonly QueryModel lowered;
    private readonly RewriteOptions options;
    private readonly VariableFactory variables;
    private readonly Site root;
    private readonly List<Firing> firings = [];
    private readonly List<string> warnings = [];
    private int firingCount;
    private int growthLeft;
    private bool isStopped;

    private RuleDriver(QueryModel model, RewriteOptions options)
    {
        lowered = model;
        this.options = options;
        variables = new VariableFactory(model.VariableCount);
        root = new Site(model, variables, options);
    }

    public static RewriteResult Rewrite(QueryModel model, RulePipeline pipeline, RewriteOptions? options = null)
    {
        var driver = new RuleDriver(model, options ?? new());
        var body = driver.Entail(pipeline);
        driver.growthLeft = ((GrowthFactor - 1) * body.Facts.Size) + GrowthAllowance;
        foreach (var phase in pipeline.Phases)
        {
            body = driver.Run(phase, body);
        }

        return new(driver.ModelOf(body), driver.firings, driver.firingCount, driver.warnings);
    }

    private QueryModel ModelOf(Operator body) => lowered with { Body = body, VariableCount = variables.Count };

    private Operator Entail(RulePipeline pipeline)
    {
        var body = lowered.Body;
        var stored = options.Advisor?.Statements ?? UnknownStatements.Instance;
        foreach (var rule in pipeline.Entailments)
        {
            var statements = rule is not EntailRdfs && pipeline.EntailsRdfs ? new RdfsStatementFacts(stored) : stored;
            body = Entail(rule, body, new(lowered, variables, options) { Statements = statements });
        }

        return body;
    }

    /// <summary>Tries each operator once, and never what the rule has made. No cap applies, as the answer depends on it.</summary>
    private Operator Entail(Rule rule, Operator node, Site site)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        options.Cancellation.ThrowIfCancellationRequested();
        node = VisitBelow(node, site, (below, place) => Entail(rule, below, place));
        if (rule.TryApply(node, site) is not { } replacement)
        {
            return node;
        }

        Record(rule, EntailmentRule.PhaseName, replacement, site);
        return replacement;
    }

    private Operator Run(Phase phase, Operator body)
    {
        isStopped = false;
        var loops = default(LoopDetector);
        while (!isStopped && Visit(phase, body, root) is var next && !ReferenceEquals(next, body))
        {
            body = next;
            StopIf(loops.HasSeen(body), phase);
        }

        return body;
    }

    /// <summary>Tries an operator before and after its inputs, so one pass takes a change all the way down or up.</summary>
    private Operator Visit(Phase phase, Operator node, Site site)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        options.Cancellation.ThrowIfCancellationRequested();
        var visited = Drain(phase, node, site);
        node = VisitBelow(visited, site, (below, place) => Visit(phase, below, place));
        return ReferenceEquals(node, visited) ? node : Drain(phase, node, site);
    }

    /// <summary>Replaces the inputs and the patterns of EXISTS, and returns the same object if none changed.</summary>
    private static Operator VisitBelow(Operator node, Site site, Func<Operator, Site, Operator> visit)
    {
        var visited = node;
        var inputs = node.GetInputs();
        for (var index = 0; index < inputs.Count; index++)
        {
            if (visit(inputs[index], site.OfInput(node, index, visited)) is var input
                && !ReferenceEquals(input, inputs[index]))
            {
                node = node.WithInputs(inputs = inputs.SetItem(index, input));
            }
        }

        foreach (var exists in node.GetExists())
        {
            if (visit(exists.Pattern, site.OfExists(node, exists)) is var pattern && !ReferenceEquals(pattern, exists.Pattern))
            {
                node = node.ReplaceExists(exists, pattern);
            }
        }

        return node;
    }

    /// <summary>Works off one operator's agenda. Each firing starts a new one, with the rule's successors in front.</summary>
    private Operator Drain(Phase phase, Operator node, Site site)
    {
        var loops = default(LoopDetector);
        var agenda = phase.AgendaFor(node, after: null);
        for (var next = 0; next < agenda.Length && !isStopped; next++)
        {
            var rule = agenda[next];
            if (rule.TryApply(node, site) is { } replacement
                && site.KeepsSolutionsApart(node, replacement)
                && MayGrow(rule, replacement.Facts.Size - node.Facts.Size))
            {
                options.Cancellation.ThrowIfCancellationRequested();
                node = replacement;
                Record(rule, phase.Name, node, site);
                StopIf(loops.HasSeen(node), phase);
                agenda = phase.AgendaFor(node, after: rule);
                next = -1;
            }
        }

        return node;
    }

    private bool MayGrow(Rule rule, int growth)
    {
        if (growth > growthLeft)
        {
            Warn($"{rule.Name} was held back, as the graph would have grown too large");
            return false;
        }

        growthLeft -= growth;
        return true;
    }

    private void Record(Rule rule, string phase, Operator node, Site site)
    {
        firingCount++;
        if (options.Trace && firings.Count < options.MostTraced)
        {
            var graph = ModelOf(site.Rebuild(node));
            if (GraphValidator.FindFault(graph) is { } fault)
            {
                throw new BrokenRuleException(rule, fault);
            }

            firings.Add(new(rule, phase, graph));
        }
    }

    private void StopIf(bool isLooping, Phase phase)
    {
        if (isLooping)
        {
            isStopped = true;
            Warn($"the phase '{phase.Name}' was stopped, as its rules go round in a circle");
        }
    }

    private void Warn(string warning)
    {
        if (!warnings.Contains(warning))
        {
            warnings.Add(warning);
        }
    }

    /// <summary>Finds a repeated form by Brent's method, and gives up on a sequence that goes on without repeating.</summary>
    private struct LoopDetector
    {
        private const int FirstCheckpoint = 8;
        private const int MostForms = 100_000;

        private Operator? checkpoint;
        private int forms;

        public bool HasSeen(Operator form)
        {
            if (++forms > MostForms || (checkpoint?.Facts.Size == form.Facts.Size && checkpoint.Equals(form)))
            {
                return true;
            }

            checkpoint = forms >= FirstCheckpoint && int.IsPow2(forms) ? form : checkpoint;
            return false;
        }
    }
}

/// <summary>A bug of ours: a rule left a graph that is not well-formed.</summary>
internal sealed class BrokenRuleException(Rule rule, string fault) : Exception($"The rule {rule.Name} broke the query graph: {fault}.")
{
    public Rule Rule { get; } = rule;
}
