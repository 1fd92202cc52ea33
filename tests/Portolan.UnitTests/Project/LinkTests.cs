using System.Text.RegularExpressions;
using Portolan.Testing;

namespace Portolan.UnitTests.Project;

public sealed partial class LinkTests
{
    private static readonly string[] Pages =
    [
        .. Directory.GetFiles(Repository.PathOf("."), "*.md"),
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md"),
    ];

    [Fact]
    public void Every_link_of_the_manual_leads_to_a_file_and_a_heading()
    {
        var broken =
            from page in Pages
            from link in Link().Matches(File.ReadAllText(page))
            let file = link.Groups["file"].Value
            let target = file.Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, file)
            where !Path.Exists(target) || !HasHeading(target, link.Groups["heading"].Value)
            select $"{Path.GetFileName(page)}: {link.Value}";

        Assert.Equal("", string.Join('\n', broken));
    }

    [Fact]
    public void Every_source_path_that_the_manual_names_exists()
    {
        var missing = Pages
            .SelectMany(page => SourcePath().Matches(File.ReadAllText(page)))
            .Select(path => path.Groups[1].Value)
            .Where(path => !Path.Exists(Repository.PathOf(path)));

        Assert.Equal("", string.Join('\n', missing));
    }

    private static bool HasHeading(string page, string anchor) =>
        anchor.Length == 0
        || File.ReadLines(page).Where(line => line.StartsWith('#')).Select(AnchorOf).Contains(anchor);

    private static string AnchorOf(string heading) =>
        Punctuation().Replace(heading.TrimStart('#', ' '), "").Replace(' ', '-').ToLowerInvariant();

    [GeneratedRegex(@"\]\((?<file>[\w./-]*)(#(?<heading>[\w-]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"`((?:src|proxy|tests)/[\w./-]+)`")]
    private static partial Regex SourcePath();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
