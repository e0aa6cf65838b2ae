using System.Text;
using GraphEndpoint.Formats;
using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.QueryGraph.Printing;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Verification.Suites;

namespace GraphEndpoint.Verification.Fuzzing;

/// <summary>All that it takes to repeat one generated run.</summary>
/// <param name="Statements">The data, in TriG.</param>
/// <param name="UnionDefaultGraph">Whether the default graph is the union of all graphs.</param>
/// <param name="Query">A query that has exactly one right answer.</param>
/// <param name="Setup">How to rewrite it.</param>
internal sealed record Specimen(Seq<string> Statements, bool UnionDefaultGraph, Phrase Query, Setup Setup)
{
    /// <summary>Nearly all generated queries take a small part of this; the others are cross products.</summary>
    private const int MostSteps = 30_000;

    public static StoredData Load(Seq<string> statements) =>
        StoredData.Load([RdfSource.FromText(string.Join('\n', [RuleCase.Prefixes, .. statements]), RdfFormat.TriG)]);

    public QueryModel Parse() => SparqlParser.Parse($"{RuleCase.Prefixes}\n{Query}");

    public Trial TrialOn(StoredData data, CancellationToken cancellation) =>
        new(data, Parse(), UnionDefaultGraph, cancellation) { MostSteps = MostSteps };

    /// <summary>Writes it as a case of a .rule file.</summary>
    /// <param name="title">The name of the case.</param>
    /// <param name="fault">Goes above it as a comment.</param>
    /// <param name="expected">The right answer, if known.</param>
    public string ToCase(string title, string fault, Answer? expected)
    {
        var text = new StringBuilder().AppendJoin("", fault.TrimEnd().Split('\n').Select(line => $"# {line}".TrimEnd() + "\n"));
        Write("case", title);
        Write("rules", Setup.Rules.Rules.Any() ? string.Join(", ", Setup.Rules.Rules.Select(rule => rule.Name)) : "none");
        Write("costs", Setup.CostSeed is { } seed ? $"random {seed}" : null);
        Write("default-graph", UnionDefaultGraph ? "union" : null);
        WriteBlock("data", Statements);
        Write("query", Query.ToString());
        if (expected is not null)
        {
            WriteBlock("rows", LinesOf(expected));
        }

        return text.ToString();

        void Write(string key, string? value) => text.Append(value is null ? "" : $"{key}: {value}\n");

        void WriteBlock(string key, IEnumerable<string> lines) => text.AppendJoin("\n  ", [$"{key}:", .. lines]).Append('\n');
    }

    /// <summary>Each specimen that differs by one rule or setting less.</summary>
    public IEnumerable<Specimen> WithSimplerSettings()
    {
        if (UnionDefaultGraph)
        {
            yield return this with { UnionDefaultGraph = false };
        }

        if (Setup.CostSeed is not null)
        {
            yield return this with { Setup = Setup with { CostSeed = null } };
        }

        if (Setup.Rules.Rules.Any())
        {
            yield return this with { Setup = Setup with { Rules = RulePipeline.None } };
        }

        foreach (var rule in Setup.Rules.Rules)
        {
            yield return this with { Setup = Setup with { Rules = Setup.Rules.Where(other => other != rule) } };
        }
    }

    private IEnumerable<string> LinesOf(Answer answer)
    {
        var notation = new Notation(Parse());
        var rows = answer.Rows.Select(row => string.Join(' ', row.Select(notation.Of)));
        return answer.Kind switch
        {
            ResultKind.Boolean => [answer.Rows.Count > 0 ? "true" : "false"],
            ResultKind.Solutions => rows.Prepend(string.Join(' ', answer.Variables.Select(name => "?" + name)))
                .Select(line => line.Length == 0 ? "()" : line),
            _ => rows.Select(triple => triple + " ."),
        };
    }
}
