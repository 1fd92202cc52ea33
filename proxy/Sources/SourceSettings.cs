using Portolan.Graphs;

namespace Portolan.Proxy.Sources;

/// <summary>Where the data is. With none of these, the proxy serves its sample.</summary>
internal sealed class SourceSettings : ISettings
{
    [Setting(
        "upstream",
        "The URL of the SPARQL endpoint. Several are replicas of one endpoint, to balance and fail over among."
    )]
    public IReadOnlyList<string> Upstreams { get; set; } = [];

    [Setting("data", "An RDF file to serve instead of an endpoint.")]
    public IReadOnlyList<string> Files { get; set; } = [];

    [Setting(
        "linked-data",
        "Follow links by dereferencing the IRIs under this prefix, instead of asking an endpoint."
    )]
    public IReadOnlyList<string> LinkedData { get; set; } = [];

    public bool IsSample => Upstreams.Count + Files.Count + LinkedData.Count == 0;

    public IEnumerable<string> Validate()
    {
        if (new[] { Upstreams, Files, LinkedData }.Count(list => list.Count > 0) > 1)
        {
            yield return "Give only one of --upstream, --data and --linked-data.";
        }

        // A URL can hold a password, so a fault names its place and not its text.
        foreach (var (flag, urls) in new[] { ("upstream", Upstreams), ("linked-data", LinkedData) })
        {
            foreach (var (index, text) in urls.Index())
            {
                if (
                    !Uri.TryCreate(text, UriKind.Absolute, out var url)
                    || url.Scheme is not ("http" or "https")
                )
                {
                    yield return $"--{flag}: value {index + 1} is not an http or https URL.";
                }
                else if (url.UserInfo.Length > 0)
                {
                    yield return $"--{flag}: value {index + 1} holds credentials, which have settings of their own.";
                }
            }
        }

        foreach (var file in Files.Where(file => !File.Exists(file)))
        {
            yield return $"--data: there is no file {TermSyntax.Quote(file)}.";
        }
    }
}
