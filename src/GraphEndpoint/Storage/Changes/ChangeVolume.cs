namespace GraphEndpoint.Storage.Changes;

/// <summary>An amount of change: the statements inserted or deleted, and the bytes that they take.</summary>
internal readonly record struct ChangeVolume(long Statements, long Bytes)
{
    public static ChangeVolume operator +(ChangeVolume left, ChangeVolume right) =>
        new(left.Statements + right.Statements, left.Bytes + right.Bytes);

    public bool Exceeds(ChangeVolume limit) => Statements > limit.Statements || Bytes > limit.Bytes;
}
