using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Planning;

/// <summary>An estimate of a bag of rows: how many, and from how many values each variable is drawn.</summary>
internal sealed record Cardinality(double Rows, IReadOnlyDictionary<Variable, double> Domains)
{
    /// <summary>Keeps products of many estimates finite.</summary>
    public const double MostRows = 1e30;

    public static Cardinality One { get; } = new(1, new Dictionary<Variable, double>());

    /// <summary>How many of these rows one row of the input finds, if the smaller of two domains lies within the larger.</summary>
    public double FanOutFrom(Cardinality input)
    {
        var rows = Rows;
        foreach (var (variable, domain) in Domains)
        {
            rows /= input.Domains.TryGetValue(variable, out var other) ? Math.Max(domain, other) : 1;
        }

        return rows;
    }

    public Cardinality Join(Cardinality other)
    {
        var domains = new Dictionary<Variable, double>(Domains);
        foreach (var (variable, domain) in other.Domains)
        {
            domains[variable] = Math.Min(domain, domains.GetValueOrDefault(variable, domain));
        }

        return new(Math.Min(Rows * other.FanOutFrom(this), MostRows), domains);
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

    public Cardinality With(Variable variable, double domain) =>
        this with { Domains = new Dictionary<Variable, double>(Domains) { [variable] = Math.Max(domain, 1) } };

    public Cardinality Keep(VariableSet variables) =>
        this with { Domains = Domains.Where(entry => variables.Contains(entry.Key)).ToDictionary() };

    /// <summary>One row for each combination of the keys.</summary>
    public Cardinality DistinctOn(VariableSet keys) =>
        Keep(keys).AtMost(keys.Aggregate(1.0, (product, key) => product * Domains.GetValueOrDefault(key, Math.Max(Rows, 1))));
}
