using System.Globalization;
using System.Text;
using GraphEndpoint.Terms.Geometries;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Planning;

/// <summary>Towns in regions of very different sizes and densities, and some long rivers among them.</summary>
public sealed class ClusteredTowns : IDisposable
{
    private const int Regions = 20;
    private const int Towns = 12_000;
    private const int Rivers = 200;

    public ClusteredTowns()
    {
        var random = new Random(3);
        var centres = Enumerable.Range(0, Regions).Select(_ => (X: random.Next(-100, 100), Y: random.Next(-20, 20))).ToArray();
        var text = new StringBuilder();
        for (var n = 0; n < Towns + Rivers; n++)
        {
            var region = n < Regions ? n : (int)(Regions * Math.Pow(random.NextDouble(), n < Towns ? 2.5 : 0.5));
            var (radius, angle) = ((1 + (region % 5)) * Math.Pow(random.NextDouble(), 2), random.NextDouble() * Math.Tau);
            var (x, y) = (centres[region].X + (radius * Math.Cos(angle)), centres[region].Y + (radius * Math.Sin(angle)));
            if (n >= Towns)
            {
                Add($"{Feature(n, Text($"LINESTRING({x:F6} {y:F6}, {x + radius:F6} {y + 2:F6})"))} :f{n} a :River . ");
                continue;
            }

            Add($"{Feature(n, Text($"POINT({x:F6} {y:F6})"))} :f{n} a :Town; :in :region{region}; :size {random.Next(5)} . ");
            for (var visitor = 0; visitor < (region > 15 ? 8 : n % 10 / 9); visitor++)
            {
                Add($":visitor{random.Next(1000)} :visits :f{n} . ");
            }

            if (n < Regions)
            {
                Add($":region{n} :capital :f{n}; :side '{(centres[n].X < 0 ? "west" : "east")}' . ");
            }
        }

        Data = new(text.ToString());

        void Add(FormattableString statements) => text.Append(Text(statements));
    }

    internal TestDatabase Data { get; }

    public static string Feature(int number, string wkt) =>
        $":f{number} :geometry :n{number} . :n{number} :wkt '{wkt}'^^<{Geo.WktLiteral}> . ";

    public void Dispose() => Data.Dispose();

    private static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);
}
