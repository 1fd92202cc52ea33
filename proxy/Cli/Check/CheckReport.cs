using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Portolan.Exploration.Operations;

namespace Portolan.Proxy.Cli.Check;

/// <summary>The outcome of a check, for people and for programs.</summary>
internal sealed record CheckReport(
    IReadOnlyList<Finding> Findings,
    IReadOnlyList<Flag> Flags,
    int Queries,
    TimeSpan Elapsed
)
{
    private const int Width = 110;
    private const int VerdictWidth = 9;
    private const int TopicWidth = 15;

    private static readonly JsonSerializerOptions Json = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public bool IsUsable => Findings.All(finding => finding.Verdict != Verdict.Failed);

    public bool IsFlawless => Findings.All(finding => finding.Verdict == Verdict.Ok);

    private IEnumerable<string> Arguments => IsUsable ? Flags.SelectMany(ServeFlags.AsArguments) : [];

    public string ToText()
    {
        var text = new StringBuilder();
        foreach (var finding in Findings)
        {
            var margin =
                Parameter.Spell(finding.Verdict).PadRight(VerdictWidth)
                + TitleOf(finding.Topic).PadRight(TopicWidth);
            foreach (var line in Wrap(finding.Text, Width - margin.Length))
            {
                text.AppendLine(margin + line);
                margin = new string(' ', margin.Length);
            }
        }

        var queries = Queries == 1 ? "1 query" : $"{Queries} queries";
        text.AppendLine().Append(CultureInfo.InvariantCulture, $"{queries} in {Elapsed.TotalSeconds:0.0} s.");
        if (IsUsable)
        {
            text.AppendLine(" Serve it with:").AppendLine();
            text.Append("  portolan ").AppendJoin(' ', Arguments.Select(ServeFlags.Quote));
        }

        return text.ToString();
    }

    public string ToJson()
    {
        var findings = new JsonObject();
        foreach (var finding in Findings)
        {
            findings[JsonNamingPolicy.CamelCase.ConvertName(finding.Topic.ToString())] = new JsonObject
            {
                ["status"] = Parameter.Spell(finding.Verdict),
                ["value"] = finding.Value?.DeepClone(),
                ["text"] = finding.Text,
            };
        }

        var report = new JsonObject
        {
            ["usable"] = IsUsable,
            ["findings"] = findings,
            ["flags"] = Finding.ListOf(Arguments),
            ["queries"] = Queries,
            ["seconds"] = Math.Round(Elapsed.TotalSeconds, 2),
        };
        return report.ToJsonString(Json);
    }

    private static string TitleOf(Topic topic) =>
        topic switch
        {
            Topic.RowCap => "Row cap",
            Topic.DefaultGraph => "Default graph",
            Topic.TextIndex => "Text index",
            Topic.BlankNodes => "Blank nodes",
            Topic.UpdateUrl => "Update URL",
            Topic.TakenOver => "Taken over",
            _ => topic.ToString(),
        };

    /// <summary>The text in lines. It may quote the endpoint, whose control characters must not reach a terminal.</summary>
    private static IEnumerable<string> Wrap(string text, int width)
    {
        var printable = string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));
        var line = "";
        foreach (var word in printable.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 0 && line.Length + 1 + word.Length > width)
            {
                yield return line;
                line = "";
            }

            line = line.Length == 0 ? word : $"{line} {word}";
        }

        yield return line;
    }
}
