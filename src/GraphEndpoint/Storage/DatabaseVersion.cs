namespace GraphEndpoint.Storage;

/// <summary>A commit of a database that keeps its history.</summary>
/// <param name="Number">One more than that of the commit before.</param>
/// <param name="Time">When it was made, to the microsecond. It is later than that of the commit before.</param>
/// <param name="Added">The statements that it has and the version before lacks.</param>
/// <param name="Removed">The statements that it lacks and the version before has.</param>
/// <param name="Statements">All that it has.</param>
public sealed record DatabaseVersion(long Number, DateTimeOffset Time, long Added, long Removed, long Statements)
{
    /// <summary>Since 1970, as the files have it.</summary>
    internal long Microseconds => (Time - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;

    /// <summary>As an <c>xsd:dateTime</c>.</summary>
    internal string TimeText => AsOf.Format(Time);

    internal static DateTimeOffset TimeOf(long microseconds) =>
        DateTimeOffset.UnixEpoch.AddTicks(microseconds * TimeSpan.TicksPerMicrosecond);

    /// <summary>Version 0 is the empty database, so the first data are version 1 whenever history begins.</summary>
    internal static DatabaseVersion First(long statements, DateTimeOffset now)
    {
        var version = new DatabaseVersion(Math.Sign(statements), now, statements, 0, statements);
        return version with { Time = TimeOf(version.Microseconds) };
    }

    /// <summary>Its time is later than this one's even if the clock has been put back.</summary>
    internal DatabaseVersion Next(long added, long removed, DateTimeOffset now)
    {
        var next = new DatabaseVersion(Number + 1, now, added, removed, Statements + added - removed);
        return next with { Time = TimeOf(Math.Max(next.Microseconds, Microseconds + 1)) };
    }
}
