using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Planning;

/// <summary>What will become of the rows of the operator that is being planned. It steers costs, and never an answer.</summary>
/// <param name="Rows">After so many rows, a LIMIT or an ASK stops reading.</param>
/// <param name="Share">The share of the rows that will be read, as far as an enclosing join has worked that out.</param>
/// <param name="Keys">The variables that the next step looks up, which is cheaper if the rows ascend on one.</param>
internal readonly record struct Outlook(double Rows, double Share, VariableSet Keys)
{
    /// <summary>Estimates are rough and rows come in batches, so a plan is priced for more rows than the limit.</summary>
    private const double Caution = 4;
    private const double FewestRows = 8;

    /// <summary>An answer that was expected at once may not exist at all.</summary>
    private const double SmallestShare = 0.001;

    public static Outlook All { get; } = new(double.PositiveInfinity, 1, []);

    public bool IsLimited => Share < 1 || double.IsFinite(Rows);

    public static Outlook AtMost(double rows) => All with { Rows = Math.Max(rows, FewestRows) };

    /// <summary>The share that will be read of so many rows.</summary>
    public double ShareOf(double rows) => Math.Min(Share, Math.Max(SmallestShare, Caution * Rows / Math.Max(rows, 1)));

    /// <summary>For a part of an operator that gives so many rows in all.</summary>
    public Outlook Within(double rows) => All with { Share = ShareOf(rows) };

    /// <summary>For the input of a step that keeps a share of its rows.</summary>
    public Outlook Before(double keptShare) => this with { Rows = Rows / Math.Max(keptShare, double.Epsilon) };
}
