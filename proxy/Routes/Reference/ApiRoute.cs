using Portolan.Exploration.Operations;

namespace Portolan.Proxy.Routes.Reference;

/// <summary>One entry of the OpenAPI document: a path with one method.</summary>
internal sealed record ApiRoute(HttpMethod Method, string Path, string Summary)
{
    public const string Json = "application/json";

    public IReadOnlyList<Parameter> Parameters { get; init; } = [];

    /// <summary>The parameter that stands in braces in the path.</summary>
    public Parameter? PathParameter { get; init; }

    /// <summary>The media types in which a POST takes its parameters. With none, they go in the URL.</summary>
    public IReadOnlyList<string> BodyTypes { get; init; } = [];

    public IReadOnlyList<string> AnswerTypes { get; init; } = [];

    public int Status { get; init; } = StatusCodes.Status200OK;
}
