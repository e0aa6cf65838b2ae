using GraphEndpoint.Terms;

namespace GraphEndpoint.Conformance;

internal enum DeviationKind
{
    /// <summary>The answer has the expected datatypes and values, but spells a number otherwise.</summary>
    Spelling,

    /// <summary>The case fails.</summary>
    Fails,
}

/// <summary>A case that is known not to pass as it stands.</summary>
internal sealed record Deviation(string Case, DeviationKind Kind)
{
    /// <summary>The entries of the file conformance/deviations.</summary>
    public static List<Deviation> Known()
    {
        using var file = new StreamReader(typeof(Deviation).Assembly.GetManifestResourceStream("deviations")!);
        return Parse(file.ReadToEnd());
    }

    /// <summary>Reads lines of a kind and a case. Each run of such lines must be followed by its reason, indented.</summary>
    public static List<Deviation> Parse(string text)
    {
        var deviations = new List<Deviation>();
        var lines = text.Split('\n');
        foreach (var (index, line) in lines.Index().Where(line => line.Item is not ("" or ['#' or ' ', ..])))
        {
            GraphEndpointException Error(string reason) => new($"deviations:{index + 1}: {reason}");
            var deviation = line.Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
            {
                ["spelling", var name] => new Deviation(name, DeviationKind.Spelling),
                ["fails", var name] => new Deviation(name, DeviationKind.Fails),
                _ => throw Error("expected 'spelling CASE' or 'fails CASE'"),
            };
            if (lines.ElementAtOrDefault(index + 1)?.TrimEnd() is null or "" or ['#', ..])
            {
                throw Error("expected an indented reason on the next line");
            }

            if (deviations.Exists(earlier => earlier.Case == deviation.Case))
            {
                throw Error($"{deviation.Case} is listed twice");
            }

            deviations.Add(deviation);
        }

        return deviations;
    }
}
