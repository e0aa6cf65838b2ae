using GraphEndpoint.Rewriting;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;
using GraphEndpoint.Verification;
using GraphEndpoint.Verification.Fuzzing;

namespace GraphEndpoint.Tests.Execution;

public class GeneratedQueryTests
{
    [Fact]
    public void The_engine_agrees_with_the_reference_evaluator()
    {
        var failures = new List<string>();
        var answered = 0;
        for (var seed = 0; seed < 100 && failures.Count < 8; seed++)
        {
            var dice = new Dice(seed);
            using var database = new TestDatabase(string.Join('\n', dice.Statements()));
            var reference = database.Reference();
            for (var round = 0; round < 50; round++)
            {
                var query = QueryGenerator.Generate(dice);
                answered += reference.Evaluate(TestDatabase.Parse(query.ToString())).Rows.Count > 0 ? 1 : 0;
                if (Difference(query) is not null)
                {
                    while (query.Shrinks().FirstOrDefault(smaller => Difference(smaller) is not null) is { } smaller)
                    {
                        query = smaller;
                    }

                    failures.Add($"seed {seed}: {query}\n{Difference(query)}");
                }
            }

            string? Difference(Phrase query)
            {
                try
                {
                    var expected = reference.Evaluate(TestDatabase.Parse(query.ToString()));
                    return AnswerComparison.Difference(expected, database.Answer(query.ToString(), new() { Rules = RulePipeline.None }))
                        ?? AnswerComparison.Difference(expected, database.Answer(query.ToString()));
                }
                catch (Exception failure)
                {
                    return failure is SyntaxException ? null : failure.ToString();
                }
            }
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
        Assert.InRange(answered, 2000, 5000);
    }
}
