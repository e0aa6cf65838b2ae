using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Rewriting;

/// <summary>The phases of a rewrite. The named ones are the files rules/NAME.pipeline, which are built into the library.</summary>
internal sealed class RulePipeline(Seq<Phase> phases)
{
    private const string Extension = ".pipeline";

    public static RulePipeline None { get; } = new([]);

    public static RulePipeline Default => field ??= Named("default")!;

    public static IEnumerable<string> Names => typeof(RulePipeline).Assembly.GetManifestResourceNames()
        .Where(name => name.EndsWith(Extension, StringComparison.Ordinal))
        .Select(name => name[..^Extension.Length])
        .Append("none")
        .Order();

    public Seq<Phase> Phases { get; } = phases;

    public IEnumerable<Rule> Rules => Phases.SelectMany(phase => phase.Rules).Distinct();

    /// <summary>
    /// Reads a list such as "none", "-a,-b" or "normalize,+a". It starts from the pipeline named first; without one, from no
    /// rules if the first item is a bare rule and from the default otherwise. It never reads a file.
    /// </summary>
    public static RulePipeline Parse(string specification)
    {
        var items = specification.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (items.Length == 0)
        {
            return Default;
        }

        return Named(items[0]) is { } named ? named.Switch(items[1..]) : (items[0][0] is '+' or '-' ? Default : None).Switch(items);
    }

    /// <summary>Reads the text of a pipeline: a line "phase NAME", then its rules one a line, highest priority first.</summary>
    public static RulePipeline Read(string text, string sourceName)
    {
        var phases = new List<(string Name, List<Rule> Rules)>();
        var lines = text.Split(["\r\n", "\r", "\n"], StringSplitOptions.None);
        for (var index = 0; index < lines.Length; index++)
        {
            switch (lines[index].Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            {
                case []:
                    break;
                case ["phase", var name]:
                    phases.Add((name, []));
                    break;
                case [var name] when phases.Count > 0:
                    phases[^1].Rules.Add(RuleCatalog.Find(name) ?? throw Fault($"there is no rule '{name}'"));
                    break;
                default:
                    throw Fault(phases.Count == 0 ? "expected 'phase NAME'" : "expected 'phase NAME' or the name of one rule");
            }

            SyntaxException Fault(string reason) =>
                new(reason, sourceName, index + 1, lines[index].TakeWhile(char.IsWhiteSpace).Count() + 1);
        }

        return new(phases.Select(phase => new Phase(phase.Name, phase.Rules.ToSeq())).ToSeq());
    }

    /// <summary>The same phases with only some of their rules.</summary>
    public RulePipeline Where(Predicate<Rule> isOn) => new(Phases.Map(phase => new Phase(phase.Name, phase.Rules.Keep(isOn))));

    private static RulePipeline? Named(string name)
    {
        using var stream = typeof(RulePipeline).Assembly.GetManifestResourceStream(name + Extension);
        if (stream is null)
        {
            return name == "none" ? None : null;
        }

        using var reader = new StreamReader(stream);
        return Read(reader.ReadToEnd(), name + Extension);
    }

    /// <summary>A rule that is switched on runs where the default pipeline has it.</summary>
    private RulePipeline Switch(string[] items)
    {
        if (items.Length == 0)
        {
            return this;
        }

        var on = Rules.ToHashSet();
        foreach (var item in items)
        {
            var rule = RuleCatalog.Find(item.TrimStart('+', '-')) ?? throw new GraphEndpointException(
                $"there is no rule or pipeline '{item.TrimStart('+', '-')}'; the pipelines are {string.Join(", ", Names)}");
            _ = item[0] == '-' ? on.Remove(rule) : on.Add(rule);
        }

        return (on.IsSubsetOf(Rules) ? this : Default).Where(on.Contains);
    }
}
