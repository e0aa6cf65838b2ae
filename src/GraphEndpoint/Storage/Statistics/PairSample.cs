using GraphEndpoint.Storage.Tables;

namespace GraphEndpoint.Storage.Statistics;

/// <summary>Some rows of a relation, each as likely as any other. It shows how what meets one end goes with what meets the other.</summary>
/// <param name="Subjects">Ascending.</param>
/// <param name="Objects">Those of the same rows.</param>
internal sealed record PairSample(ulong[] Subjects, ulong[] Objects)
{
    public static PairSample Of(Table forward, int most)
    {
        var reader = new TableReader(forward);
        var size = (int)Math.Min(most, forward.RowCount);
        var sample = new PairSample(new ulong[size], new ulong[size]);
        for (var index = 0; index < size; index++)
        {
            (sample.Subjects[index], sample.Objects[index], _) = reader.GetRow(SampleMath.RowIn(index, size, forward.RowCount));
        }

        return sample;
    }

    /// <summary>For each row, the rows that a column has for one of its ends.</summary>
    public float[] DegreesIn(KeyColumn partner, Direction end) => partner.DegreesOf(end == Direction.Forward ? Subjects : Objects);

    /// <summary>The rows of a table that begin with the subject and the object of an average row.</summary>
    public double PairsIn(Table table)
    {
        var reader = new TableReader(table);
        var found = 0.0;
        for (var index = 0; index < Subjects.Length; index++)
        {
            var rows = reader.Find(Subjects[index]);
            found += reader.Narrow(1, rows, rows.Start, Objects[index]).Count;
        }

        return found / Subjects.Length;
    }
}
