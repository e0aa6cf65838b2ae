using GraphEndpoint.Terms;

namespace GraphEndpoint.Verification.Fuzzing;

/// <summary>Cuts a failing specimen down until it would pass without any further rule, phrase or statement.</summary>
internal sealed class Shrinker(CancellationToken cancellation)
{
    /// <summary>The smallest failure found, as a case of a .rule file.</summary>
    public string ToCase(Specimen failing, string title)
    {
        for (Specimen? before = null; !ReferenceEquals(before, failing);)
        {
            before = failing;
            failing = ShrinkData(ShrinkQueryAndSettings(failing));
        }

        using var data = Specimen.Load(failing.Statements);
        var fault = FaultOf(failing, data) ?? "the query does not parse, or fails only at times";
        return failing.ToCase(title, fault, RightAnswer(failing, data));
    }

    private static Specimen Descend(Specimen specimen, Func<Specimen, IEnumerable<Specimen>> smaller, Func<Specimen, bool> fails)
    {
        while (smaller(specimen).FirstOrDefault(fails) is { } next)
        {
            specimen = next;
        }

        return specimen;
    }

    private Specimen ShrinkQueryAndSettings(Specimen failing)
    {
        using var data = Specimen.Load(failing.Statements);
        failing = Descend(failing, each => each.Query.Shrinks().Select(query => each with { Query = query }), Fails);
        return Descend(failing, each => each.WithSimplerSettings(), Fails);

        bool Fails(Specimen specimen) => FaultOf(specimen, data) is not null;
    }

    private Specimen ShrinkData(Specimen failing)
    {
        for (var index = failing.Statements.Count - 1; index >= 0; index--)
        {
            var smaller = failing with { Statements = failing.Statements.RemoveAt(index) };
            using var data = Specimen.Load(smaller.Statements);
            failing = FaultOf(smaller, data) is null ? failing : smaller;
        }

        return failing;
    }

    private string? FaultOf(Specimen specimen, StoredData data)
    {
        try
        {
            return new Examiner(specimen.TrialOn(data, cancellation)).FindFault(specimen.Setup);
        }
        catch (Exception error) when (error is SyntaxException or BudgetException)
        {
            return null;
        }
    }

    /// <summary>Null if it is the parser or the reference evaluator that fails.</summary>
    private Answer? RightAnswer(Specimen specimen, StoredData data)
    {
        try
        {
            return specimen.TrialOn(data, cancellation).Expectation.Answer;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return null;
        }
    }
}
