using System.Text.RegularExpressions;
using GraphEndpoint.Benchmarks.Writes;

namespace GraphEndpoint.Benchmarks.Throughput;

/// <summary>BSBM's explore mix: the set's queries with their constants drawn anew from the data.</summary>
internal sealed partial class ExploreMix
{
    private const string Vocabulary = "<http://www4.wiwiss.fu-berlin.de/bizer/bsbm/v01/vocabulary/";
    private const string RdfType = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>";
    private const string Review = "<http://purl.org/stuff/rev#Review>";
    private const int LargestBound = 500;

    /// <summary>The order of the queries in the benchmark's own driver, which leaves out the sixth.</summary>
    private static readonly int[] Order = [1, 2, 2, 3, 2, 2, 4, 2, 2, 5, 7, 7, 5, 7, 7, 8, 9, 9, 8, 9, 9, 10, 10, 11, 12];

    private readonly Query[] templates;
    private readonly Dictionary<string, string[]> instances;
    private readonly List<(string Type, string[] Features)> leafTypes;

    public ExploreMix(BenchmarkSet set, string dataFile)
    {
        templates = Array.ConvertAll(Order, number => set.Queries.Single(query => query.Name == $"E{number:D2}"));
        var triples = File.ReadLines(dataFile).Select(Triple.Parse)
            .Where(triple => triple.Predicate is RdfType or Vocabulary + "productFeature>")
            .ToLookup(triple => triple.Predicate == RdfType);
        instances = triples[true].GroupBy(triple => triple.Object, triple => triple.Subject)
            .ToDictionary(type => type.Key, type => type.ToArray());
        var types = triples[true].ToLookup(triple => triple.Subject, triple => triple.Object);
        var features = triples[false].ToLookup(triple => triple.Subject, triple => triple.Object);

        // A product has all the types above its own, and its own is the rarest.
        leafTypes =
        [
            .. InstancesOf("Product")
                .GroupBy(product => types[product].MinBy(type => instances[type].Length)!)
                .Select(products => (products.Key, products.SelectMany(product => features[product]).Distinct().ToArray())),
        ];
    }

    /// <summary>The same seed gives the same queries. Their numbers of rows are not known.</summary>
    public Query[] Draw(int mixes, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Repeat(templates, mixes).SelectMany(mix => mix).Select(template => Draw(template, random))];
    }

    [GeneratedRegex(@"<[^<>\s]*/(?<kind>ProductType|ProductFeature|Product|Offer|Review)\d+>|(?<=\?(value|p)\d *[<>] *)\d+")]
    private static partial Regex Constant();

    private string[] InstancesOf(string kind) => instances[kind == "Review" ? Review : $"{Vocabulary}{kind}>"];

    private Query Draw(Query template, Random random)
    {
        string OneOf(string[] terms) => terms[random.Next(terms.Length)];
        var (type, features) = leafTypes[random.Next(leafTypes.Count)];
        var drawn = new Dictionary<string, string>();
        var text = Constant().Replace(template.Text, constant =>
        {
            if (!drawn.TryGetValue(constant.Value, out var replacement))
            {
                drawn[constant.Value] = replacement = constant.Groups["kind"].Value switch
                {
                    "" => $"{random.Next(1, LargestBound + 1)}",
                    "ProductType" => type,
                    "ProductFeature" => OneOf(features),
                    var kind => OneOf(InstancesOf(kind)),
                };
            }

            return replacement;
        });
        return drawn.Count > 0
            ? template with { Text = text }
            : throw new BenchmarkException($"{template.Name} has no constant to change.");
    }
}
