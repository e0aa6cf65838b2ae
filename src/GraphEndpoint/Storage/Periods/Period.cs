using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Periods;

/// <summary>The <see cref="Ticks"/> from one to another, both included.</summary>
/// <remarks>As a window it may end before it starts, and then meets only the periods that cover the gap.</remarks>
internal readonly record struct Period(long Start, long End)
{
    public static Period Always => new(Ticks.Earliest, Ticks.Latest);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Meets(in Period window) => (Start <= window.End) & (End >= window.Start);

    public Period Union(in Period other) => new(Math.Min(Start, other.Start), Math.Max(End, other.End));
}

internal readonly record struct PeriodEntry(TermId Subject, Period Period);
