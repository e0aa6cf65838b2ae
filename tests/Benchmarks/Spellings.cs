using System.Text.RegularExpressions;
using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.QueryGraph.Printing;

namespace GraphEndpoint.Benchmarks;

/// <summary>Writes a query in other ways that mean the same, by moving the lines of its printed form.</summary>
internal static partial class Spellings
{
    public static IReadOnlyList<string> Names { get; } = ["as given", "shuffled", "in groups", "filters first", "filters inside"];

    public static string[] Of(string query)
    {
        var lines = SparqlPrinter.Print(SparqlParser.Parse(query)).Split('\n').ToList();
        var random = new Random(1);
        return
        [
            query,
            Text(Shuffled(lines, random)),
            Text(InGroups(Shuffled(lines, random))),
            Text(FiltersFirst(Shuffled(lines, random))),
            Text(InGroups(FiltersInside(Shuffled(lines, random)))),
        ];
    }

    private static string Text(List<string> lines) => string.Join('\n', lines);

    private static int Depth(string line) => line.Length - line.TrimStart().Length;

    /// <summary>Where the patterns begin: a CONSTRUCT template looks the same, but must stay as it is.</summary>
    private static int StartOfPattern(List<string> lines) => lines.FindIndex(line => line.Contains("WHERE", StringComparison.Ordinal));

    private static List<string> Shuffled(List<string> lines, Random random)
    {
        var shuffled = lines.ToArray();
        for (var start = StartOfPattern(lines); start < shuffled.Length; start++)
        {
            var count = shuffled.Skip(start).TakeWhile(line => Triple().IsMatch(line)).Count();
            random.Shuffle(shuffled.AsSpan(start, count));
            start += count;
        }

        return [.. shuffled];
    }

    private static List<string> InGroups(List<string> lines) =>
        [.. lines.Select((line, index) => index > StartOfPattern(lines) && Triple().IsMatch(line) ? $"{{ {line} }}" : line)];

    private static List<string> FiltersFirst(List<string> lines)
    {
        for (var index = 0; index < lines.Count; index++)
        {
            if (lines[index] is var line && Filter().IsMatch(line))
            {
                lines.RemoveAt(index);
                lines.Insert(StartOfGroup(lines, index, Depth(line)), line);
            }
        }

        return lines;
    }

    /// <summary>Puts a filter into a group with a triple pattern of its own group that binds all its variables.</summary>
    private static List<string> FiltersInside(List<string> lines)
    {
        for (var index = 0; index < lines.Count; index++)
        {
            if (lines[index] is var filter && Filter().IsMatch(filter))
            {
                var start = StartOfGroup(lines, index, Depth(filter));
                var home = lines.FindIndex(start, index - start, line =>
                    Depth(line) == Depth(filter) && Triple().IsMatch(line) && !Variables(filter).Except(Variables(line)).Any());
                if (home >= 0)
                {
                    lines[home] = $"{new string(' ', Depth(filter))}{{ {lines[home]} {filter} }}";
                    lines.RemoveAt(index--);
                }
            }
        }

        return lines;
    }

    private static int StartOfGroup(List<string> lines, int index, int depth) =>
        lines.FindLastIndex(index - 1, line => Depth(line) < depth) + 1;

    private static IEnumerable<string> Variables(string line) => Variable().Matches(line).Select(match => match.Value);

    [GeneratedRegex(@"^\s+[^\s{]\S* \S+ .+ \.$")]
    private static partial Regex Triple();

    [GeneratedRegex(@"^\s+FILTER\b[^{}]*\)$")]
    private static partial Regex Filter();

    [GeneratedRegex(@"\?\w+")]
    private static partial Regex Variable();
}
