using GraphEndpoint.Rewriting.Entail;

namespace GraphEndpoint.Rewriting;

/// <summary>A rule in words. These come from the head of its file rules/PHASE/NAME.rule, which is built into the library.</summary>
/// <param name="Name">As in "merge-joined-patterns".</param>
/// <param name="Phases">The phases of the default pipeline that run it.</param>
/// <param name="Guards">The names of its guards.</param>
/// <param name="What">What it does.</param>
/// <param name="Why">Why it is sound.</param>
internal sealed record RuleDescription(string Name, IReadOnlyList<string> Phases, IReadOnlyList<string> Guards, string What, string Why)
{
    /// <summary>Every rule, in the catalogue's order. The files are read when this is first asked for.</summary>
    public static IReadOnlyList<RuleDescription> All => field ??= RuleCatalog.All.Map(Read);

    public static RuleDescription Of(Rule rule) => All.First(description => description.Name == rule.Name);

    private static RuleDescription Read(Rule rule)
    {
        using var stream = typeof(RuleDescription).Assembly.GetManifestResourceStream($"{rule.Name}.rule");
        using var reader = new StreamReader(stream ?? Stream.Null);
        var head = reader.ReadToEnd().Split('\n')
            .Where(line => !line.StartsWith('#'))
            .TakeWhile(line => !line.StartsWith("case:", StringComparison.Ordinal))
            .ToList();
        return new(
            rule.Name,
            rule is EntailmentRule
                ? [EntailmentRule.PhaseName]
                : [.. RulePipeline.Default.Phases.Where(phase => phase.Rules.Contains(rule)).Select(phase => phase.Name)],
            [.. rule.Guards.Select(guard => guard.Name)],
            Paragraph(head, "what:"),
            Paragraph(head, "why:"));
    }

    /// <summary>A key's value, which goes on over indented and blank lines, as one line.</summary>
    private static string Paragraph(List<string> head, string key)
    {
        var lines = head.SkipWhile(line => !line.StartsWith(key, StringComparison.Ordinal))
            .Select((line, index) => index == 0 ? $" {line[key.Length..]}" : line)
            .TakeWhile(line => line.Length == 0 || char.IsWhiteSpace(line[0]));
        return string.Join(' ', lines.Select(line => line.Trim()).Where(line => line.Length > 0));
    }
}
