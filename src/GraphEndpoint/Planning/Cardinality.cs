using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Planning;

/// <summary>An estimate of a bag of rows: how many, and from how many values each variable is drawn.</summary>
internal sealed record Cardinality(double Rows, IReadOnlyDictionary<Variable, double> Domains)
{
    /// <summary>Keeps products of many estimates finite.</summary>
    public const double MostRows = 1e30;

    /// <summary>More would make each join of estimates slow.</summary>
    private const int MostEnds = 32;

    public static Cardinality One { get; } = new(1, new Dictionary<Variable, double>());

    /// <summary>For some variables, the end of a pattern whose samples stand for their values.</summary>
    public PatternEnd[] Ends { get; init; } = [];

    /// <summary>How many of these rows one row of the input finds. Without samples, the smaller domain lies within the larger.</summary>
    public double FanOutFrom(Cardinality input)
    {
        var rows = Rows;
        foreach (var (variable, domain) in Domains)
        {
            rows /= input.Domains.TryGetValue(variable, out var other) ? Math.Max(domain, other) / LiftFrom(input, variable) : 1;
        }

        return rows;
    }

    /// <summary>The factor by which samples correct the guess from the domains, for a join with the input on one variable.</summary>
    public double LiftFrom(Cardinality input, Variable variable) =>
        EndOf(variable) is { } own && input.EndOf(variable) is { } other
            ? own.SelectivityWith(other) * Math.Max(Domains[variable], input.Domains[variable])
            : 1;

    public Cardinality Join(Cardinality other)
    {
        var domains = new Dictionary<Variable, double>(Domains);
        foreach (var (variable, domain) in other.Domains)
        {
            domains[variable] = Math.Min(domain, domains.GetValueOrDefault(variable, domain));
        }

        return new(Math.Min(Rows * other.FanOutFrom(this), MostRows), domains) { Ends = BestEndsWith(other) };
    }

    public static Cardinality Union(IEnumerable<Cardinality> branches)
    {
        var rows = 0.0;
        var domains = new Dictionary<Variable, double>();
        foreach (var branch in branches)
        {
            rows += branch.Rows;
            foreach (var (variable, domain) in branch.Domains)
            {
                domains[variable] = Math.Max(domain, domains.GetValueOrDefault(variable));
            }
        }

        return new(rows, domains);
    }

    public Cardinality Times(double factor) => this with { Rows = Math.Min(Rows * factor, MostRows) };

    public Cardinality AtLeast(double rows) => this with { Rows = Math.Max(Rows, rows) };

    public Cardinality AtMost(double rows) => this with { Rows = Math.Min(Rows, rows) };

    public Cardinality With(Variable variable, double domain) => this with
    {
        Domains = new Dictionary<Variable, double>(Domains) { [variable] = Math.Max(domain, 1) },
        Ends = Array.FindAll(Ends, end => end.Variable != variable),
    };

    public Cardinality Keep(VariableSet variables) => this with
    {
        Domains = Domains.Where(entry => variables.Contains(entry.Key)).ToDictionary(),
        Ends = Array.FindAll(Ends, end => variables.Contains(end.Variable)),
    };

    /// <summary>One row for each combination of the keys.</summary>
    public Cardinality DistinctOn(VariableSet keys) => (Keep(keys) with { Ends = [] })
        .AtMost(keys.Aggregate(1.0, (product, key) => product * Domains.GetValueOrDefault(key, Math.Max(Rows, 1))));

    private PatternEnd? EndOf(Variable variable)
    {
        foreach (var end in Ends)
        {
            if (end.Variable.Index == variable.Index && end is { Column: not null, Rows: > 0 })
            {
                return end;
            }
        }

        return null;
    }

    private PatternEnd[] BestEndsWith(Cardinality other)
    {
        if (Ends.Length == 0 || Ends.Length + other.Ends.Length > MostEnds)
        {
            return Ends.Length == 0 ? other.Ends : [];
        }

        return
        [
            .. Array.FindAll(Ends, end => other.EndOf(end.Variable)?.Precedes(end) != true),
            .. Array.FindAll(other.Ends, end => EndOf(end.Variable) is not { } own || end.Precedes(own)),
        ];
    }
}
