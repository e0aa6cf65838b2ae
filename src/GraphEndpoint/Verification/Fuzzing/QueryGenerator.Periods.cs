namespace GraphEndpoint.Verification.Fuzzing;

/// <summary>Stabbing, windows and joins of periods, which the planner may answer from the period index.</summary>
internal sealed partial class QueryGenerator
{
    private Phrase Dated(SortedSet<string> scope)
    {
        var (start, end) = (Use("?f", scope), Use("?e", scope));
        var period = PeriodOf(Use("?s", scope), start, end);
        var (other, first, last) = dice.Below(8) switch
        {
            < 3 => (PeriodOf(Use("?y", scope), Use("?f2", scope), Use("?e2", scope)), "?f2", "?e2"),
            3 => ($"{Use("?y", scope)} {Dice.Until} {Use("?t", scope)} .", "?t", "?t"),
            4 => (Braced($"BIND({dice.Moment()} AS {Use("?t", scope)})"), "?t", "?t"),
            _ => (Phrase.Nothing, dice.Moment(), dice.Moment()),
        };
        var tests = dice.Percent(15)
            ? $"FILTER(({start} <= {last} && !BOUND({end})) || ({start} <= {last} && {first} < {end}))"
            : Fixed(NotAfter(start, last), NotAfter(first, end));
        return dice.Below(8) switch
        {
            0 => Braced(other, "OPTIONAL", Braced(period, tests)),
            1 => Braced(other, dice.Pick("FILTER EXISTS", "FILTER NOT EXISTS"), Braced(period, tests)),
            2 => Braced("GRAPH", GraphName(scope), Braced(other, period, tests)),
            _ => Braced(period, dice.Percent(30) ? Triple(scope) : Phrase.Nothing, other, tests),
        };
    }

    private Phrase PeriodOf(string subject, string start, string end)
    {
        var (from, until) = ($"{subject} {Dice.From} {start} .", $"{subject} {Dice.Until} {end} .");
        return dice.Below(10) switch
        {
            < 3 => Fixed(from, $"OPTIONAL {{ {until} }}"),
            3 => Fixed(until, $"OPTIONAL {{ {from} }}"),
            4 => Fixed(from, $"OPTIONAL {{ {until} {dice.Pick($"{subject} :p :a", $"FILTER({end} > {dice.Moment()})")} }}"),
            _ => Fixed(from, until),
        };
    }

    private Phrase NotAfter(string earlier, string later)
    {
        var sign = dice.Pick("", "=");
        var test = dice.Below(10) switch
        {
            0 => $"STR({earlier}) <{sign} STR({later})",
            1 => $"COALESCE({earlier} <{sign} {later}, STR({earlier}) <{sign} STR({later}))",
            2 => $"COALESCE({earlier}, {dice.Moment()}) <{sign} COALESCE({later}, {dice.Moment()})",
            < 6 => $"{later} >{sign} {earlier}",
            _ => $"{earlier} <{sign} {later}",
        };
        var excuses = new[] { earlier, later }.Where(side => side[0] == '?' && dice.Percent(50)).Select(side => $"!BOUND({side}) || ");
        return Optional($"FILTER({string.Concat(excuses)}{test})");
    }
}
