using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Formats;

internal static class GraphMlAnswer
{
    private const string Opening =
        XmlText.Declaration
        + """
            <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
              <key id="complete" for="graph" attr.name="complete" attr.type="boolean"/>
              <key id="note" for="graph" attr.name="note" attr.type="string"/>
              <key id="term" for="node" attr.name="term" attr.type="string"/>
              <key id="label" for="node" attr.name="label" attr.type="string"/>
              <key id="seed" for="node" attr.name="seed" attr.type="boolean"><default>false</default></key>
              <key id="result" for="node" attr.name="result" attr.type="boolean"><default>false</default></key>
              <key id="score" for="node" attr.name="score" attr.type="double"/>
              <key id="predicate" for="edge" attr.name="predicate" attr.type="string"/>
              <key id="caption" for="edge" attr.name="label" attr.type="string"/>
              <graph edgedefault="directed">

            """;

    public static IEnumerable<string> Write(Answer answer)
    {
        // GraphML's ids are XML name tokens, which IRIs are not.
        var numbers = answer.Nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        yield return $"{Opening}    {Data("complete", Term.Of(answer.Complete).Value)}\n";
        if (answer.Remark() is { } remark)
        {
            yield return $"    {Data("note", remark)}\n";
        }

        foreach (var node in answer.Nodes)
        {
            yield return $"    <node id=\"n{numbers[node]}\">{string.Concat(DataOf(answer, node))}</node>\n";
        }

        foreach (var edge in answer.Edges)
        {
            yield return $"    <edge source=\"n{numbers[edge.Subject]}\" target=\"n{numbers[edge.Target]}\">"
                + Data("predicate", answer.Terms[edge.Predicate].Id)
                + $"{Data("caption", answer.CaptionOf(edge.Predicate))}</edge>\n";
        }

        yield return "  </graph>\n</graphml>\n";
    }

    private static IEnumerable<string> DataOf(Answer answer, int node)
    {
        yield return Data("term", answer.Terms[node].Id);
        yield return Data("label", answer.CaptionOf(node));
        if (answer.Seeds.Contains(node))
        {
            yield return Data("seed", "true");
        }

        if (answer.Results.Contains(node))
        {
            yield return Data("result", "true");
        }

        if (answer.Scores.TryGetValue(node, out var score))
        {
            yield return Data("score", Term.Of(score).Value);
        }
    }

    private static string Data(string key, string value) =>
        $"<data key=\"{key}\">{XmlText.Show(value)}</data>";
}
