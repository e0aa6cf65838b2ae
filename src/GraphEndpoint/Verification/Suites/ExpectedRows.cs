using System.Text.RegularExpressions;
using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Reading;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Verification.Suites;

/// <summary>Reads the value of <c>rows:</c>.</summary>
internal static partial class ExpectedRows
{
    private const string Unbound = "UNDEF";
    private const string NoColumns = "()";

    /// <summary>Makes a Turtle statement of a term, so that the Turtle parser can read it.</summary>
    private const string BeforeCell = "<urn:row> <urn:cell> ";

    public static Answer Read(Entry entry, ResultOperator result, Piece[] prologue) => result switch
    {
        SelectResult => ReadSolutions(entry, prologue),
        AskResult => entry.Value.Text is "true" or "false"
            ? new(ResultKind.Boolean, [], entry.Value.Text == "true" ? [[]] : [])
            : throw entry.Value.Error("expected 'true' or 'false', as the query is an ASK"),
        _ => Answer.OfTriples(Statements([.. prologue, .. entry.Lines])),
    };

    private static List<Quad> Statements(Piece[] pieces)
    {
        var passage = new Passage(pieces);
        return passage.Read(() => RdfReader.ReadAll(passage.AsTriG()));
    }

    private static Answer ReadSolutions(Entry entry, Piece[] prologue)
    {
        var lines = entry.Lines.Select(line => (Line: line.Trim(), Cells: CellsOf(line))).Where(line => line.Cells.Count > 0).ToList();
        lines.ForEach(line => line.Cells.RemoveAll(cell => cell.Text == NoColumns && line.Cells.Count == 1));
        var header = lines.Count > 0 ? lines[0].Cells : throw entry.Key.Error("expected a line of variables, then a line for each row");
        if (header.Find(cell => cell.Text is not ['?' or '$', _, ..]) is { } stray)
        {
            throw stray.Error($"expected a variable in the first line of the rows, found '{stray.Text}'");
        }

        if (lines.Find(line => line.Cells.Count != header.Count) is { Line: not null } uneven)
        {
            throw uneven.Line.Error($"expected {header.Count} terms, one for each variable, found {uneven.Cells.Count}");
        }

        var rows = lines.Skip(1).Select(line => line.Cells).ToList();
        var bound = rows.SelectMany(row => row).Where(cell => cell.Text != Unbound).ToList();
        var statements = bound.Select(cell => cell with { Text = $"{BeforeCell}{cell.Text} .", Column = cell.Column - BeforeCell.Length });
        var terms = new Queue<Term>(Statements([.. prologue, .. statements]).Select(quad => quad.Object));
        if (terms.Count != bound.Count)
        {
            throw entry.Key.Error("the terms of a row are separated by white space only");
        }

        return new(
            ResultKind.Solutions,
            header.ConvertAll(cell => cell.Text[1..]),
            rows.ConvertAll(row => row.Select(cell => cell.Text == Unbound ? null : terms.Dequeue()).ToArray()));
    }

    private static List<Piece> CellsOf(Piece line) =>
        [.. Cell().Matches(line.Text).Select(match => line.Part(match.Index, match.Length)).TakeWhile(cell => cell.Text[0] != '#')];

    [GeneratedRegex("""("([^"\\]|\\.)*"|'([^'\\]|\\.)*'|\\.|\S)+""")]
    private static partial Regex Cell();
}
