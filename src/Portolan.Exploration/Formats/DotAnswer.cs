using System.Text;
using Portolan.Exploration.Operations;

namespace Portolan.Exploration.Formats;

internal static class DotAnswer
{
    public static IEnumerable<string> Write(Answer answer)
    {
        yield return "digraph {\n  rankdir=LR;\n  node [shape=box, style=\"rounded,filled\", fillcolor=white];\n";
        if (answer.Remark() is { } remark)
        {
            yield return $"  label={Quote(remark)};\n";
        }

        foreach (var node in answer.Nodes)
        {
            var look = Fill(answer, node);
            var shape = answer.Terms[node].IsLiteral ? ", shape=note" : "";
            yield return $"  {Id(node)} [label={Quote(answer.CaptionOf(node))}{look}{shape}];\n";
        }

        foreach (var edge in answer.Edges)
        {
            yield return $"  {Id(edge.Subject)} -> {Id(edge.Target)} [label={Quote(answer.CaptionOf(edge))}, "
                + $"predicate={Id(edge.Predicate)}];\n";
        }

        yield return "}\n";

        string Id(int term) => Quote(answer.Terms[term].Id);
    }

    private static string Fill(Answer answer, int node)
    {
        if (answer.Seeds.Contains(node))
        {
            return ", fillcolor=gold";
        }

        return answer.Results.Contains(node) ? ", fillcolor=lightcyan" : "";
    }

    private static string Quote(string text) =>
        new StringBuilder(text)
            .Replace(@"\", @"\\")
            .Replace("\"", "\\\"")
            .Replace("\r", "")
            .Replace("\n", @"\n")
            .Replace('\0', ' ')
            .Insert(0, '"')
            .Append('"')
            .ToString();
}
