using GraphEndpoint.Formats.Writing;

namespace GraphEndpoint.Tests;

/// <summary>The warm-up keeps its failures to itself, so only these tests would notice one.</summary>
public class WarmUpTests
{
    [Fact]
    public void Every_query_has_an_answer_that_reaches_a_writer()
    {
        foreach (var query in WarmUp.Queries)
        {
            using var output = new MemoryStream();
            WarmUp.Run([query], [ResultFormat.Tsv, ResultFormat.NTriples], output);
            var text = System.Text.Encoding.UTF8.GetString(output.ToArray());
            Assert.Matches("urn:warm-up:|true", text);
        }
    }

    [Fact]
    public void The_inner_loops_are_found_and_compiled() => Assert.NotEqual(0, WarmUp.CompileInnerLoops());
}
