using GraphEndpoint.QueryGraph;
using GraphEndpoint.Rewriting.Entail;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Rewriting;

/// <summary>The phases of a rewrite. The named ones are the files rules/NAME.pipeline, which are built into the library.</summary>
internal sealed class RulePipeline(Seq<Phase> phases)
{
    private const string Extension = ".pipeline";

    public static RulePipeline None { get; } = new([]);

    public static RulePipeline Default => field ??= Named("default")!;

    public static RulePipeline Rdfs => field ??= new(Default.Phases) { Entailments = RuleCatalog.Entailments };

    public static IEnumerable<string> Names => typeof(RulePipeline).Assembly.GetManifestResourceNames()
        .Where(name => name.EndsWith(Extension, StringComparison.Ordinal))
        .Select(name => name[..^Extension.Length])
        .Concat(["none", "rdfs"])
        .Order(StringComparer.Ordinal);

    public Seq<Phase> Phases { get; } = phases;

    /// <summary>The rules that say what the query means. They run before the phases, even if there are none.</summary>
    public Seq<Rule> Entailments { get; private init; } = RuleCatalog.Entailments.Keep(rule => rule is EntailSpatialRelations);

    public bool EntailsRdfs => Entailments.Any(rule => rule is EntailRdfs);

    /// <summary>The rules of the phases.</summary>
    public IEnumerable<Rule> Rules => Phases.SelectMany(phase => phase.Rules).Distinct();

    /// <summary>
    /// Reads a list such as "none", "-a,-b" or "normalize,+a". It starts from the pipeline named first; without one, from no
    /// rules if the first item is a bare rule and from the usual one otherwise. It never reads a file.
    /// </summary>
    public static RulePipeline Parse(string specification, RulePipeline? usual = null)
    {
        usual ??= Default;
        var items = specification.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (items.Length == 0)
        {
            return usual;
        }

        return Named(items[0]) is { } named ? named.Switch(items[1..]) : (items[0][0] is '+' or '-' ? usual : None).Switch(items);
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

        var named = phases.SelectMany(phase => phase.Rules).Concat(None.Entailments);
        return new(phases.Select(phase => new Phase(phase.Name, phase.Rules.Except(RuleCatalog.Entailments).ToSeq())).ToSeq())
        {
            Entailments = RuleCatalog.Entailments.Keep(named.Contains),
        };
    }

    /// <summary>The same phases with only some of their rules.</summary>
    public RulePipeline Where(Predicate<Rule> isOn) =>
        new(Phases.Map(phase => new Phase(phase.Name, phase.Rules.Keep(isOn)))) { Entailments = Entailments };

    /// <summary>The same meaning, and no optimization.</summary>
    public RulePipeline WithoutPhases() => new([]) { Entailments = Entailments };

    private static RulePipeline? Named(string name)
    {
        using var stream = typeof(RulePipeline).Assembly.GetManifestResourceStream(name + Extension);
        if (stream is null)
        {
            return name switch { "none" => None, "rdfs" => Rdfs, _ => null };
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

        var on = Rules.Concat(Entailments).ToHashSet();
        foreach (var item in items)
        {
            var rule = RuleCatalog.Find(item.TrimStart('+', '-')) ?? throw new GraphEndpointException(
                $"there is no rule or pipeline '{item.TrimStart('+', '-')}'; the pipelines are {string.Join(", ", Names)}");
            _ = item[0] == '-' ? on.Remove(rule) : on.Add(rule);
        }

        var basis = on.IsSubsetOf(Rules.Concat(RuleCatalog.Entailments)) ? this : Default;
        return new(basis.Where(on.Contains).Phases) { Entailments = RuleCatalog.Entailments.Keep(on.Contains) };
    }
}
