using System.Globalization;
using System.Text;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Functions;

/// <summary>What the functions of one run of a query share, on one thread.</summary>
internal sealed class FunctionContext(string? baseIri)
{
    private ulong lastNumber;

    public string? BaseIri { get; } = baseIri;

    public Value Now { get; init; } = DateFunctions.OfClock(DateTimeOffset.UtcNow);

    /// <summary>The number of the solution being worked on. BNODE gives one node for each label and solution.</summary>
    public ulong Solution { get; set; }

    public ulong NextNumber() => ++lastNumber;

    public void StartSolution() => Solution = NextNumber();

    /// <summary>Runs a nested evaluation, such as that of an EXISTS, whose solutions do not end the current one.</summary>
    public T KeepingSolution<T>(Func<T> evaluate)
    {
        var outer = Solution;
        var result = evaluate();
        Solution = outer;
        return result;
    }

    /// <summary>The labels of stored nodes start with "b", so this is none of them.</summary>
    public BlankNode CreateBlankNode() => new(string.Create(CultureInfo.InvariantCulture, $"q{NextNumber()}"));

    public BlankNode GetBlankNode(string label) =>
        new(string.Create(CultureInfo.InvariantCulture, $"q{Solution}_{Convert.ToHexString(Encoding.UTF8.GetBytes(label))}"));
}
