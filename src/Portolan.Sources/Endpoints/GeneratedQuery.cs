namespace Portolan.Sources.Endpoints;

/// <summary>How often a query that fails is worth sending.</summary>
internal enum Persistence
{
    /// <summary>The request fails without it, so it gets every retry.</summary>
    Full,

    /// <summary>Its sender can ask for less instead, and does so after the second failure.</summary>
    HasFallback,

    /// <summary>It asks what the endpoint can do, so a refusal is an answer.</summary>
    Probe,
}

/// <summary>A query of Portolan's own, and how to send it.</summary>
internal sealed record GeneratedQuery(string Text, Persistence Persistence = Persistence.Full)
{
    /// <summary>The media type that a dialect prefers to standard results, or null.</summary>
    public string? VendorFormat { get; init; }
}
