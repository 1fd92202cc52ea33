using Portolan.Graphs;

namespace Portolan.Proxy.Data;

/// <summary>Where the data is. With none of these, the proxy serves its sample.</summary>
internal sealed class SourceSettings : ISettings
{
    [Setting(
        "upstream",
        "The URL of the SPARQL endpoint. Several are replicas of one endpoint, to balance and fail over among."
    )]
    public IReadOnlyList<string> Upstreams { get; set; } = [];

    [Setting("data", "An RDF file, archive or folder to serve instead of an endpoint.")]
    public IReadOnlyList<string> Files { get; set; } = [];

    [Setting(
        "linked-data",
        "Follow links by dereferencing the IRIs under this prefix, instead of asking an endpoint."
    )]
    public IReadOnlyList<string> LinkedData { get; set; } = [];

    [Setting("skip-bad-lines", "Load a file in spite of lines that cannot be read, and count and name them.")]
    public bool SkipsBadLines { get; set; }

    [Setting(
        "jsonld-context",
        "The file that holds a JSON-LD context which the data names by URL, as URL=FILE."
    )]
    public IReadOnlyList<string> Contexts { get; set; } = [];

    [Setting(
        "max-unpacked",
        "The most megabytes that one archive or compressed file may unpack to.",
        Minimum = 0.001
    )]
    public double MaxUnpackedMegabytes { get; set; } = 16_384;

    [Setting(
        "max-load-warnings",
        "The most warnings, and the most skipped places, that a load lists.",
        Minimum = 0
    )]
    public int MaxLoadWarnings { get; set; } = 100;

    /// <summary>What requests call the source.</summary>
    public string Name { get; set; } = NamedSource.DefaultName;

    public bool IsSample => Upstreams.Count + Files.Count + LinkedData.Count == 0;

    public ReadOptions ReadOptions(IReadListener listener)
    {
        var contextFiles = new Dictionary<string, string>();
        foreach (var (url, file) in Contexts.Select(SplitContext))
        {
            contextFiles[url] = file;
        }

        return new ReadOptions
        {
            SkipsBadLines = SkipsBadLines,
            MaxUnpackedBytes = (long)(MaxUnpackedMegabytes * (1 << 20)),
            UnpackLimitName = $"{MaxUnpackedMegabytes} MB (--max-unpacked)",
            ContextFiles = contextFiles,
            Listener = listener,
        };
    }

    public IEnumerable<string> Validate()
    {
        if (new[] { Upstreams, Files, LinkedData }.Count(list => list.Count > 0) > 1)
        {
            yield return "Give only one of --upstream, --data and --linked-data.";
        }

        foreach (var fault in CheckUrls("upstream", Upstreams).Concat(CheckUrls("linked-data", LinkedData)))
        {
            yield return fault;
        }

        foreach (var path in Files.Where(path => !Path.Exists(path)))
        {
            yield return $"--data: there is no file {TermSyntax.Quote(path)}.";
        }

        foreach (var mapping in Contexts)
        {
            var (url, file) = SplitContext(mapping);
            if (url == "")
            {
                yield return $"--jsonld-context {TermSyntax.Quote(mapping)} is not URL=FILE.";
            }
            else if (!File.Exists(file))
            {
                yield return $"--jsonld-context: there is no file {TermSyntax.Quote(file)}.";
            }
        }
    }

    // A URL's query may hold an equals sign too.
    private static (string Url, string File) SplitContext(string mapping)
    {
        var split = mapping.LastIndexOf('=');
        return (mapping[..Math.Max(split, 0)], mapping[(split + 1)..]);
    }

    // A URL can hold a password, so a fault names its place and not its text.
    private static IEnumerable<string> CheckUrls(string flag, IReadOnlyList<string> urls)
    {
        foreach (var (index, text) in urls.Index())
        {
            if (!Uri.TryCreate(text, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
            {
                yield return $"--{flag}: value {index + 1} is not an http or https URL.";
            }
            else if (url.UserInfo.Length > 0)
            {
                yield return $"--{flag}: value {index + 1} holds credentials, which have settings of their own.";
            }
        }
    }
}
