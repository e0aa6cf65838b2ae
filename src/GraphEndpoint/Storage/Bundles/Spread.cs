using GraphEndpoint.Terms.Geometries;

namespace GraphEndpoint.Storage.Bundles;

/// <summary>Where the rows of a join lie: how many of them each geometry of a sample stands for. Immutable.</summary>
internal sealed class Spread
{
    /// <summary>Fewer sampled geometries in a window say too little on their own.</summary>
    private const double EnoughHits = 12;

    /// <summary>In degrees.</summary>
    private const double LeastMargin = 0.01;

    private const double GreatestMargin = 360;

    private readonly float[] rows;
    private readonly double[] tileRows;

    /// <summary>The rows of the geometry that an average row belongs to, which is what one hit is worth.</summary>
    private readonly double rowsPerHit;

    public Spread(GeometrySample sample, float[] rows)
    {
        (Sample, this.rows, tileRows) = (sample, rows, new double[sample.Tiles.Length]);
        var squares = 0.0;
        for (var index = 0; index < rows.Length; index++)
        {
            tileRows[index / GeometrySample.TileSize] += rows[index];
            squares += (double)rows[index] * rows[index];
        }

        Rows = tileRows.Sum();
        rowsPerHit = Rows > 0 ? squares / Rows : 1;
    }

    public GeometrySample Sample { get; }

    public double Rows { get; }

    public Spread Join(Bundle bundle)
    {
        var joined = BundleFormula.Join(rows, bundle.FanOuts);
        return joined == rows ? this : new(Sample, joined);
    }

    /// <summary>The share of rows whose geometry's box meets a window. It may be zero.</summary>
    public double ShareIn(in Box window, TileHistogram tiles) =>
        (Sample.IsComplete ? RowsIn(window) : rowsPerHit * ExpectedHitsIn(window, tiles)) / Rows;

    /// <summary>Up to so many boxes, each with the share of rows that it stands for.</summary>
    public List<(Box Box, double Share)> Representatives(int most)
    {
        var chosen = new List<(Box, double)>();
        var (sum, taken) = (0.0, 0.0);
        for (var index = 0; index < rows.Length; index++)
        {
            sum += rows[index] / Rows;
            var due = rows.Length <= most ? sum : Math.Round(sum * most) / most;
            if (due > taken)
            {
                chosen.Add((Sample.Boxes[index], due - taken));
                taken = due;
            }
        }

        return chosen;
    }

    /// <summary>The sample tells what part of the geometries around a window match, and the tiles how many of them lie in it.</summary>
    private double ExpectedHitsIn(in Box window, TileHistogram tiles)
    {
        var (hits, allHits) = (RowsIn(window) / rowsPerHit, Rows / rowsPerHit);
        var (around, hitsAround, empty) = (window, hits, window);
        var margin = Math.Max(LeastMargin, Math.Max(window.Width, window.Height) / 2);
        for (; hitsAround < Math.Min(EnoughHits, allHits / 2) && margin < GreatestMargin; margin *= 3)
        {
            around = new(window.MinX - margin, window.MinY - margin, window.MaxX + margin, window.MaxY + margin);
            hitsAround = RowsIn(around) / rowsPerHit;
            empty = hitsAround == 0 ? around : empty;
        }

        // The boxes of a few countries cover most windows, and would outnumber the towns in a narrow one.
        var largestSide = 4 * Sample.LargestSide;
        var countAround = tiles.CountIn(around, largestSide);
        var ifEven = allHits * countAround / tiles.Count;
        var expected = BundleFormula.UnlessRefuted(ifEven, hitsAround);
        var mayBeOutside = hits == 0 && (expected != ifEven || Rows < tiles.Count / 2);

        // From the outside in: the widest box without a hit, if there is one, and then the window.
        foreach (var inner in (ReadOnlySpan<Box>)[empty, window])
        {
            if (inner != around && countAround > 0)
            {
                var count = tiles.CountIn(inner, largestSide);
                expected *= Math.Min(1, count / countAround);
                expected = mayBeOutside ? BundleFormula.BeyondBorder(expected) : BundleFormula.Blend(expected, hits);
                (around, countAround) = (inner, count);
            }
        }

        return expected;
    }

    private double RowsIn(in Box window)
    {
        var (boxes, tiles) = (Sample.Boxes, Sample.Tiles);
        var sum = 0.0;
        for (var tile = 0; tile < tiles.Length; tile++)
        {
            if (window.Contains(tiles[tile]))
            {
                sum += tileRows[tile];
            }
            else if (window.Intersects(tiles[tile]))
            {
                var end = Math.Min(boxes.Length, (tile + 1) * GeometrySample.TileSize);
                for (var index = tile * GeometrySample.TileSize; index < end; index++)
                {
                    sum += window.Intersects(boxes[index]) ? rows[index] : 0;
                }
            }
        }

        return sum;
    }
}
