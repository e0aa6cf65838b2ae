using GraphEndpoint.Explaining;
using GraphEndpoint.Languages;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Server.Monitoring;
using GraphEndpoint.Terms;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server;

/// <summary>Writes a query as a .rule file, with the rules that fire on it here.</summary>
internal sealed class CaseOperation(GraphDatabase database, SparqlEndpointOptions options, Supervisor supervisor)
{
    private const string Head = """
        # Keep the data beside this file, and run: graph-endpoint rules test query.rule
        # To pin the rewritten graph too, add the line "graph:" and run it once with --update.
        data-file: data.nq

        case: The query is rewritten without changing its answer
        """;

    public async Task AnswerAsync(HttpContext context)
    {
        var (query, request, parameters) = await ExplainOperation.ReadAsync(context.Request, options);
        if (request.Dataset is not null)
        {
            throw new BadHttpRequestException("a case has no protocol parameters; name the graphs with FROM and FROM NAMED");
        }

        await supervisor.RunAsync(new(context, Operation.Explain, query, parameters), cancellation =>
        {
            var explanation = database.Explain(query, request, new(), cancellation);
            var text = string.Join('\n', LinesOf(query, request, explanation)) + "\n";
            return ResponseBody.SendTextAsync(context, "text/plain; charset=utf-8", text);
        });
    }

    /// <summary>How a pipeline differs from the default, which is where a case starts from.</summary>
    private static List<string> SwitchesOf(RulePipeline pipeline)
    {
        var (usual, used) = (NamesIn(RulePipeline.Default), NamesIn(pipeline));
        return [.. usual.Except(used).Select(name => $"-{name}"), .. used.Except(usual).Select(name => $"+{name}")];

        static List<string> NamesIn(RulePipeline rules) => [.. rules.Entailments.Concat(rules.Rules).Select(rule => rule.Name)];
    }

    private static IEnumerable<string> Entry(string key, IEnumerable<string> lines) =>
        lines.Select(line => line.Length == 0 ? line : $"  {line}").Prepend($"{key}:");

    private List<string> LinesOf(string query, QueryOptions request, Explanation explanation)
    {
        List<string> lines = [Head];
        if (request.UnionDefaultGraph)
        {
            lines.Add("default-graph: union");
        }

        if (SwitchesOf(request.Rules) is { Count: > 0 } switches)
        {
            lines.AddRange(request.Rules.Rules.Any() || request.Rules.EntailsRdfs || request.Rules.Entailments.IsEmpty
                ? Entry("rules", switches)
                : ["rules: none"]);
        }

        if (NeedsBase(query, request))
        {
            lines.Add($"prefixes: BASE <{request.BaseIri}>");
        }

        // With its first line not indented, the query loses only the indentation that is added here.
        var text = query.Trim().Split(["\r\n", "\r", "\n"], StringSplitOptions.None);
        lines.AddRange(Entry(request.Language == QueryLanguage.Sql ? "sql" : "query", text));
        if (explanation.Steps.Count > 0)
        {
            lines.AddRange(Entry("fires", explanation.Steps.Select(step => step.Rule.Name).Distinct()));
        }

        return lines;
    }

    private bool NeedsBase(string query, QueryOptions request)
    {
        using var snapshot = database.Acquire(new(request.Viewpoint.AsOf));
        try
        {
            (request with { BaseIri = null }).Lower(query, snapshot);
            return false;
        }
        catch (SyntaxException)
        {
            return true;
        }
    }
}
