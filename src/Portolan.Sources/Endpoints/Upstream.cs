namespace Portolan.Sources.Endpoints;

/// <summary>The SPARQL endpoint, and the one HTTP pipeline to it, which forwarded and generated queries share.</summary>
/// <param name="Invoker">Adds credentials and holds the budget of everything sent upstream. It follows no redirect.</param>
public sealed record Upstream(Uri Url, HttpMessageInvoker Invoker);
