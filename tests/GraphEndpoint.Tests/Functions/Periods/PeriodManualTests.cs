using System.Text.RegularExpressions;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Functions.Periods;

public sealed class PeriodManualTests
{
    [Fact]
    public void Each_query_of_the_manual_gives_the_table_below_it()
    {
        var manual = File.ReadAllText(Path.Combine(Folders.Repository, "docs", "periods.md")).ReplaceLineEndings("\n");
        using var data = new TestDatabase(Regex.Match(manual, "```turtle\n([^`]*)```").Groups[1].Value);
        var examples = Regex.Matches(manual, @"```sparql\n([^`]*)```\n\n((?:\|.*\n)+)");
        Assert.Equal(Regex.Count(manual, "```sparql"), examples.Count);
        Assert.NotEmpty(examples);
        foreach (Match example in examples)
        {
            var rows = example.Groups[2].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(2)
                .Select(line => string.Join(' ', line.Split('|')[1..^1].Select(cell => cell.Trim(' ', ':') is [_, ..] text ? text : "-")));
            Assert.Equal(rows.Order(StringComparer.Ordinal), data.AskEveryWay(example.Groups[1].Value));
        }
    }
}
