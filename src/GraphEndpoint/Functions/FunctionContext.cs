using System.Globalization;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Functions;

/// <summary>What the functions of one run of a query share. Only BNODE with a label is tied to one thread.</summary>
internal sealed class FunctionContext(string? baseIri)
{
    private Dictionary<string, BlankNode>? labelled;
    private long blankNodeCount;

    public string? BaseIri { get; } = baseIri;

    public Value Now { get; } = DateFunctions.OfClock(DateTimeOffset.UtcNow);

    /// <summary>From here on, BNODE gives new nodes for the labels it has seen.</summary>
    public void StartSolution() => labelled?.Clear();

    /// <summary>Runs a nested evaluation, such as that of an EXISTS, whose solutions do not end the current one.</summary>
    public T KeepingSolution<T>(Func<T> evaluate)
    {
        var outer = labelled;
        labelled = null;
        var result = evaluate();
        labelled = outer;
        return result;
    }

    /// <summary>The labels of stored nodes start with "b", so this is none of them.</summary>
    public BlankNode CreateBlankNode() =>
        new(string.Create(CultureInfo.InvariantCulture, $"q{Interlocked.Increment(ref blankNodeCount)}"));

    public BlankNode GetBlankNode(string label)
    {
        labelled ??= [];
        return labelled.TryGetValue(label, out var node) ? node : labelled[label] = CreateBlankNode();
    }
}
