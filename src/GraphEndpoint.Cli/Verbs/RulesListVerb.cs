using System.CommandLine;
using GraphEndpoint.Cli.Terminal;
using GraphEndpoint.Rewriting;

namespace GraphEndpoint.Cli.Verbs;

internal sealed class RulesListVerb() : Verb("list", "Describe every rewrite rule.")
{
    protected override void Run(ParseResult line)
    {
        using var output = StandardStreams.OpenOutputText();
        foreach (var rule in RuleDescription.All)
        {
            output.WriteLine($"""
                {rule.Name}
                  phases  {string.Join(", ", rule.Phases)}
                  guards  {string.Join(", ", rule.Guards.DefaultIfEmpty("none"))}
                  what    {rule.What}
                  why     {rule.Why}

                """);
        }
    }
}
