using System.CommandLine;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Cli;

/// <summary>The options that choose a version, and an instant at which data must be valid.</summary>
internal sealed class TimeOptions
{
    private readonly Option<AsOf> asOf = CommonOptions.Parsed(
        "--as-of", "VERSION", "Read a past version: its number, or a time such as 2026-03-19T12:00:00Z.", AsOf.Parse);

    private readonly Option<Instant?> validAt = CommonOptions.Parsed<Instant?>(
        "--valid-at", "TIME", "Hide what has a period that does not include this date or time.", text => Instant.Parse(text));

    public Option[] All => [asOf, validAt];

    public static Option<bool> KeepHistory() =>
        new("--keep-history") { Description = "From now on make every commit a version that can be queried. The database remembers this." };

    /// <summary>An argument that names a version by number or time.</summary>
    public static Argument<AsOf> Version(string name, string description) => new(name)
    {
        Description = description + ": its number, or a time.",
        CustomParser = CommonOptions.ParserOf(name, AsOf.Parse),
    };

    public Viewpoint Read(ParseResult line) => new(line.GetValue(asOf), line.GetValue(validAt));
}
