using GraphEndpoint.QueryGraph;
using GraphEndpoint.QueryGraph.Printing;

namespace GraphEndpoint.Planning.Periods;

/// <summary>Extends each row with the resources whose periods may meet a window. Patterns and filters after it decide.</summary>
/// <param name="Search">What to search for.</param>
/// <param name="Candidates">How many each search is expected to give.</param>
internal sealed record PeriodStep(PeriodSearch Search, double Candidates) : Step
{
    public (string Kind, string Detail) Describe(Notation notation, ExpressionPrinter printer)
    {
        var (subject, from, until) = Search.Holder;
        var window = Search.Other is { } other ? $"meeting that of {notation.Of(other.Subject)}"
            : Search.Window[0] == Search.Window[1] ? $"at {printer.Print(Search.Window[0])}"
            : $"meeting {printer.Print(Search.Window[0])} to {printer.Print(Search.Window[1])}";
        var candidates = FormattableString.Invariant($"about {Candidates:#,0} candidates");
        return (
            Search.WindowVariables.IsEmpty ? "period-scan" : "period-join",
            $"{notation.Of(subject)} from {notation.Of(from)} until {notation.Of(until)} {window}, {candidates}");
    }
}
