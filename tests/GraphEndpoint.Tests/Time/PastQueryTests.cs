using GraphEndpoint.Formats;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Storage;
using GraphEndpoint.Updating.Diffs;
using GraphEndpoint.Verification;
using GraphEndpoint.Verification.Fuzzing;

namespace GraphEndpoint.Tests.Time;

/// <summary>Generated queries, with paths and spatial filters among them, on generated histories.</summary>
public sealed class PastQueryTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 6)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Queries_on_versions_in_any_order_agree_with_plain_evaluation(int seed)
    {
        var dice = new Dice(seed);
        using var versions = new GeneratedVersions(dice);
        var answered = Enumerable.Range(0, 150).Count(_ =>
        {
            var number = dice.Below(versions.Contents.Count);
            using var data = new StoredData(versions.Store.Acquire(AsOf.Version(number)));
            Assert.True(versions.Contents[number].SetEquals(data.Snapshot.Quads()));
            return HasRightRows(QueryGenerator.Generate(dice), data, dice);
        });

        Assert.True(answered > 30);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Queries_that_compare_versions_agree_with_plain_evaluation(int seed)
    {
        var dice = new Dice(seed);
        using var versions = new GeneratedVersions(dice);
        using var data = new StoredData(versions.Store.Acquire());
        var answered = Enumerable.Range(0, 120).Count(_ =>
        {
            var (own, service) = (Pattern(dice), Service(dice, versions.Contents.Count));
            var both = $"{own} {dice.Pick("", "", "OPTIONAL", "MINUS", "FILTER EXISTS", "FILTER NOT EXISTS")} {{ {service} }}";
            return HasRightRows($"SELECT * {{ {(dice.Percent(10) ? "GRAPH ?g" : "")} {{ {both} }} }}", data, dice);
        });

        Assert.True(answered > 20);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_diff_as_an_update_turns_a_copy_of_one_version_into_the_other(int seed)
    {
        var dice = new Dice(seed);
        using var versions = new GeneratedVersions(dice);
        using var snapshot = versions.Store.Acquire();
        for (var round = 0; round < 25; round++)
        {
            var (from, to) = (dice.Below(versions.Contents.Count), dice.Below(versions.Contents.Count));
            var diff = new VersionDiff(snapshot.History, AsOf.Version(from), AsOf.Version(to), CancellationToken.None);
            var update = string.Join('\n', diff.Lines(DiffFormat.Update));
            using var copy = GraphDatabase.CreateInMemory();
            copy.Load([RdfSource.FromText(string.Join('\n', versions.Contents[from]), RdfFormat.NQuads)]);

            copy.Update(update);

            using var result = copy.Acquire();
            Assert.True(Isomorphism.Exists(Answer.OfQuads(versions.Contents[to]).Rows, Answer.OfQuads(result.Quads()).Rows), update);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_epoch_keeps_a_term_that_only_forgotten_versions_had(int seed)
    {
        using var versions = new GeneratedVersions(new(seed));
        var first = Enumerable.Range(5, versions.Contents.Count - 5).First(version => GoneBy(version).Count > 0);
        var gone = GoneBy(first);

        versions.Store.Write(transaction => transaction.ForgetBefore(AsOf.Version(first)));

        using var present = versions.Store.Acquire();
        foreach (var epoch in present.History.Epochs)
        {
            using var tables = new Snapshot(epoch.State);
            Assert.DoesNotContain(gone, term => tables.IdOf(term) is { IsBound: true, IsInline: false });
        }

        List<Term> GoneBy(int version) => [.. TermsOf(versions.Contents[..version]).Except(TermsOf(versions.Contents[version..]))];

        static IEnumerable<Term> TermsOf(List<HashSet<Quad>> some) =>
            some.SelectMany(quads => quads).SelectMany(quad => new[] { quad.Subject, quad.Object });
    }

    private static string Pattern(Dice dice)
    {
        var query = QueryGenerator.Generate(dice).ToString();
        return dice.Percent(40) ? $"{dice.Variable()} {dice.Predicate()} {dice.Variable()} ."
            : query.StartsWith("SELECT", StringComparison.Ordinal) && !query.Contains("FROM", StringComparison.Ordinal) ? $"{{ {query} }}"
            : Pattern(dice);
    }

    private static string Service(Dice dice, int versions) => dice.Below(10) switch
    {
        0 => $"SERVICE SILENT <{Ge.VersionPrefix}{dice.Below(2 * versions)}> {{ {Pattern(dice)} }}",
        1 or 2 => $$"""
            SERVICE <{{Ge.History}}> {
              {{dice.Variable()}} {{dice.Predicate()}} {{dice.Variable()}} .
              <{{Ge.Namespace}}life> <{{Ge.Namespace}}removed> ?z ; <{{Ge.Namespace}}graph> {{dice.Pick("?g", "?w", ":g")}}
            }
            """,
        _ => $"SERVICE <{Ge.VersionPrefix}{dice.Below(versions)}> {{ {Pattern(dice)} }}",
    };

    /// <summary>Fails if the engine is wrong, and otherwise says whether there were any rows to be right about.</summary>
    private static bool HasRightRows(Phrase query, StoredData data, Dice dice)
    {
        var trial = new Specimen([], dice.Percent(10), query, new(RulePipeline.None)).TrialOn(data, CancellationToken.None);
        try
        {
            var examiner = new Examiner(trial);
            var fault = examiner.FindFault(new(RulePipeline.None)) ?? examiner.FindFault(new(RulePipeline.Default));
            Assert.True(fault is null, $"{query}\n{fault}");
            return trial.Expectation.Answer.Rows.Count > 0;
        }
        catch (BudgetException)
        {
            return false;
        }
    }
}
