using System.Text.RegularExpressions;

namespace Portolan.Graphs;

/// <summary>Resolves relative IRIs as in RFC 3986, 5.2. Unlike <see cref="Uri"/>, it changes no case and no escape.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class IriReference
{
    /// <returns>The IRI itself if it is absolute, and null if it is relative and there is no base.</returns>
    public static string? Resolve(string reference, string? baseIri)
    {
        if (TermSyntax.IsAbsoluteIri(reference))
        {
            return reference;
        }

        if (baseIri is null)
        {
            return null;
        }

        var colon = baseIri.IndexOf(':', StringComparison.Ordinal) + 1;
        var scheme = baseIri[..colon];
        var origin = Split(baseIri[colon..]);
        var relative = Split(reference);
        return scheme
            + relative switch
            {
                { Authority: not "" } => relative.Authority + WithoutDots(relative.Path) + relative.Query,
                { Path: "" } => origin.Authority
                    + origin.Path
                    + (relative.Query is "" ? origin.Query : relative.Query),
                { Path: ['/', ..] } => origin.Authority + WithoutDots(relative.Path) + relative.Query,
                _ => origin.Authority + WithoutDots(Folder(origin) + relative.Path) + relative.Query,
            }
            + relative.Fragment;
    }

    private static string Folder(Parts iri) =>
        iri is { Authority: not "", Path: "" } ? "/" : iri.Path[..(iri.Path.LastIndexOf('/') + 1)];

    private static string WithoutDots(string path)
    {
        var segments = path.Split('/');
        var kept = new List<string>();
        foreach (var segment in segments)
        {
            if (segment is not ("." or ".."))
            {
                kept.Add(segment);
            }
            else if (segment == ".." && kept is not ([] or [""]))
            {
                kept.RemoveAt(kept.Count - 1);
            }
        }

        return string.Join('/', segments[^1] is "." or ".." ? kept.Append("") : kept);
    }

    private static Parts Split(string reference)
    {
        var groups = Components().Match(reference).Groups;
        return new Parts(groups[1].Value, groups[2].Value, groups[3].Value, groups[4].Value);
    }

    [GeneratedRegex(@"\A(//[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?", RegexOptions.Singleline)]
    private static partial Regex Components();

    // Each part keeps its delimiter, so that an empty part differs from a missing one.
    private readonly record struct Parts(string Authority, string Path, string Query, string Fragment);
}
