using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Planning.Branching;

/// <summary>A triple pattern's turn.</summary>
/// <param name="Triple">The pattern.</param>
/// <param name="Key">The variable to use as the key, if the pattern has a choice.</param>
/// <param name="FanOut">The factor by which it changes the number of rows.</param>
internal readonly record struct PatternTurn(TriplePattern Triple, Variable? Key, double FanOut);

internal sealed record PatternOrder(IReadOnlyList<PatternTurn> Turns, double Cost, double Rows);

/// <summary>
/// Orders connected triple patterns. The edges of Edmonds' branching are the cuts; every other pattern is a contains
/// check, made as soon as its ends are bound. Of the cuts that can go next, the one that promises the fewest rows does.
/// </summary>
internal sealed class CutContainsPlanner
{
    private readonly Seq<TriplePattern> triples;
    private readonly PatternEstimates patterns;
    private readonly Seq<Cardinality> estimates;
    private readonly Seq<VariableSet> variables;
    private readonly Cardinality input;
    private readonly VariableSet bound;
    private readonly PatternGraph graph;
    private readonly CancellationToken cancellation;

    /// <summary>By node, the share of rows that the conditions on that variable alone will keep.</summary>
    private readonly double[] filterShares;

    /// <summary>By node, what those conditions cost for each row.</summary>
    private readonly double[] filterCosts;

    public CutContainsPlanner(
        Seq<TriplePattern> triples,
        IReadOnlyList<Expression> conditions,
        VariableSet bound,
        Cardinality input,
        Estimator estimator,
        CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        this.triples = triples;
        this.input = input;
        this.bound = bound;
        patterns = estimator.OfPatterns(triples);
        estimates = Enumerable.Range(0, triples.Count).Select(triple => patterns.Of(1UL << triple)).ToSeq();
        variables = triples.Map(triple => triple.Variables);
        graph = new PatternGraph(triples, estimates, bound);
        filterShares = new double[graph.NodeCount];
        filterCosts = new double[graph.NodeCount];
        Array.Fill(filterShares, 1);
        foreach (var condition in conditions)
        {
            if (condition.Variables - bound is [var only])
            {
                filterCosts[graph.NodeOf(only)] += Costs.OfCondition(condition);
                filterShares[graph.NodeOf(only)] *= estimator.ShareOf(condition, triples);
            }
        }
    }

    public PatternOrder Plan()
    {
        var branching = graph.FindBranching();
        var promises = Promises(branching);
        var progress = new Progress(this);
        progress.CheckWhatIsBound();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            CutEdge? next = null;
            foreach (var cut in branching)
            {
                if (progress.CanTake(cut) && (next is not { } best || promises[cut.To] < promises[best.To]))
                {
                    next = cut;
                }
            }

            if (next is not { } chosen)
            {
                return progress.Finish();
            }

            var key = chosen.From == PatternGraph.Root ? chosen.To : chosen.From;
            progress.Take(chosen.Triple, graph.Variables[key - 1]);
            progress.CheckWhatIsBound();
        }
    }

    /// <summary>By node, the factor by which its cut changes the row count, with all that it enables and that reduces it.</summary>
    private double[] Promises(List<CutEdge> branching)
    {
        var promises = (double[])filterShares.Clone();
        var domains = new double[graph.NodeCount];
        var cutTriples = new bool[triples.Count];
        var cutsFrom = branching.ToLookup(cut => cut.From);
        var topDown = cutsFrom[PatternGraph.Root].ToList();
        for (var next = 0; next < topDown.Count; next++)
        {
            var cut = topDown[next];
            cutTriples[cut.Triple] = true;
            domains[cut.To] = estimates[cut.Triple].Domains[graph.Variables[cut.To - 1]];
            promises[cut.To] *= cut.From == PatternGraph.Root
                ? estimates[cut.Triple].FanOutFrom(input)
                : FanOut(cut.Triple, graph.Variables[cut.From - 1], domains[cut.From]);
            topDown.AddRange(cutsFrom[cut.To]);
        }

        for (var triple = 0; triple < triples.Count; triple++)
        {
            if (!cutTriples[triple] && variables[triple] is [var only] && graph.NodeOf(only) is var node and not PatternGraph.Root)
            {
                promises[node] *= FanOut(triple, only, domains[node]);
            }
        }

        for (var index = topDown.Count - 1; index >= 0; index--)
        {
            promises[topDown[index].From] *= Math.Min(1, promises[topDown[index].To]);
        }

        return promises;
    }

    private double FanOut(int triple, Variable key, double domain) =>
        estimates[triple].Rows / Math.Max(domain, estimates[triple].Domains[key]);

    /// <summary>An order in the making, with its estimates.</summary>
    private sealed class Progress
    {
        private readonly CutContainsPlanner planner;
        private readonly List<PatternTurn> turns = [];

        /// <summary>By node, the turn that bound it: 0 for the input, and -1 while it is free.</summary>
        private readonly int[] boundAt;
        private ulong taken;

        /// <summary>The rows that the patterns so far give for an incoming one, before any condition.</summary>
        private double matches = 1;
        private double rows;
        private double cost;

        /// <summary>The variable that the rows are sorted by: the key of the pattern that they start from.</summary>
        private Variable? ascending;

        public Progress(CutContainsPlanner planner)
        {
            this.planner = planner;
            rows = planner.input.Rows;
            boundAt = new int[planner.graph.NodeCount];
            boundAt.AsSpan(1).Fill(-1);
        }

        public bool CanTake(CutEdge cut) => !IsTaken(cut.Triple) && boundAt[cut.From] >= 0;

        public PatternOrder Finish() => new(turns, cost, rows);

        public void Take(int triple, Variable? key)
        {
            var fanOut = FanOutOf(triple);
            var output = Math.Min(rows * fanOut, Cardinality.MostRows);
            ascending ??= planner.bound.IsEmpty ? key : null;
            var isInOrder = ascending is not null && planner.variables[triple].Contains(ascending);
            cost += Costs.OfCut(rows, planner.estimates[triple].Rows, isInOrder) + (output * Costs.Scan) + Costs.OfRows(output);
            rows = output;
            matches = MatchesWith(triple);
            taken |= 1UL << triple;
            turns.Add(new(planner.triples[triple], key, fanOut));
            foreach (var variable in planner.variables[triple])
            {
                var node = planner.graph.NodeOf(variable);
                if (boundAt[node] < 0)
                {
                    boundAt[node] = turns.Count;
                    cost += rows * planner.filterCosts[node];
                    rows *= planner.filterShares[node];
                }
            }
        }

        /// <summary>Takes the contains checks that have become possible, the most selective first.</summary>
        public void CheckWhatIsBound()
        {
            List<int>? checks = null;
            for (var triple = 0; triple < planner.triples.Count; triple++)
            {
                if (!IsTaken(triple) && IsBound(planner.variables[triple]))
                {
                    (checks ??= []).Add(triple);
                }
            }

            foreach (var triple in checks?.OrderBy(FanOutOf).ToList() ?? [])
            {
                // The end that was bound first changes least often, which turns the checks into a sorted intersection.
                Take(triple, planner.variables[triple].MinBy(Seniority));
            }
        }

        private bool IsTaken(int triple) => (taken >> triple & 1) != 0;

        private double MatchesWith(int triple) => planner.patterns.Of(taken | 1UL << triple).FanOutFrom(planner.input);

        private double FanOutOf(int triple) => matches == 0 ? 0 : Math.Min(MatchesWith(triple) / matches, Cardinality.MostRows);

        private (int Turn, int Node) Seniority(Variable variable) =>
            (boundAt[planner.graph.NodeOf(variable)], planner.graph.NodeOf(variable));

        private bool IsBound(VariableSet variables)
        {
            foreach (var variable in variables)
            {
                if (boundAt[planner.graph.NodeOf(variable)] < 0)
                {
                    return false;
                }
            }

            return true;
        }
    }
}
