namespace GraphEndpoint.Formats.Reading;

/// <summary>A part of a document that any thread can hand to its sink, once.</summary>
internal interface IBatch
{
    /// <summary>Small enough to stay in a core's cache, large enough to make handing it over cheap.</summary>
    const int UsualSize = 1 << 18;

    void Deliver(IQuadSink sink);
}
