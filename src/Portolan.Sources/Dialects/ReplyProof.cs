namespace Portolan.Sources.Dialects;

/// <summary>The extra row by which a reply shows that it was not truncated.</summary>
internal enum ReplyProof
{
    /// <summary>A marker in the second branch of a UNION, for an engine that sends the first branch first.</summary>
    Marker,

    /// <summary>A marker that ORDER BY puts last, for an engine that mixes the branches and never sorts a partial result.</summary>
    SortedMarker,

    /// <summary>The count of the other rows. It assumes nothing of the engine, which evaluates the query twice.</summary>
    Count,
}
