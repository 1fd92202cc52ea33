namespace Portolan.Graphs;

/// <summary>Why a request failed. The proxy turns each into an HTTP status in one place.</summary>
public enum Fault
{
    /// <summary>400: the request is malformed, or past a limit on its own size.</summary>
    BadRequest,

    /// <summary>401: the client has not said who it is.</summary>
    Unauthorized,

    /// <summary>403: the client may not do this.</summary>
    Forbidden,

    /// <summary>404.</summary>
    NotFound,

    /// <summary>406: no format that the client accepts can hold the answer.</summary>
    NotAcceptable,

    /// <summary>422: the answer is past a limit.</summary>
    TooLarge,

    /// <summary>422: the source cannot give this answer exactly.</summary>
    Inexact,

    /// <summary>429: the client has used up its rate.</summary>
    TooManyRequests,

    /// <summary>502: the source failed, or sent something that is not a whole answer.</summary>
    Upstream,

    /// <summary>503: the proxy or the source is overloaded; try again later.</summary>
    Unavailable,

    /// <summary>504: time ran out.</summary>
    TimedOut,
}

/// <summary>A failure whose message is meant for the user, and so names the cause and holds no secret.</summary>
public class PortolanException(Fault fault, string message, Exception? cause = null)
    : Exception(message, cause)
{
    public Fault Fault { get; } = fault;

    /// <summary>The parameter at fault, if one is.</summary>
    public string? Parameter { get; set; }

    /// <summary>For a syntax error, the zero-based offset in the text.</summary>
    public int? Position { get; init; }

    /// <summary>What would have been valid in its place.</summary>
    public IReadOnlyList<string> Expected { get; init; } = [];

    /// <summary>The HTTP status with which the endpoint refused a query, if that is the cause.</summary>
    public int? UpstreamStatus { get; init; }

    /// <summary>The <c>WWW-Authenticate</c> headers of the endpoint's 401, if that is the cause.</summary>
    internal IReadOnlyList<string> Challenges { get; init; } = [];

    public TimeSpan? RetryAfter { get; init; }

    public static PortolanException BadRequest(string message) => new(Fault.BadRequest, message);

    public static PortolanException Syntax(int position, params IReadOnlyList<string> expected) =>
        new(
            Fault.BadRequest,
            $"Syntax error at position {position}: expected {string.Join(" or ", expected)}."
        )
        {
            Position = position,
            Expected = expected,
        };
}
