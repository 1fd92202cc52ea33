using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Formats;

/// <summary>
/// An answer as a picture. It has no script, style sheet or link, so it is safe to open from the proxy's origin.
/// </summary>
internal static class SvgAnswer
{
    public static IEnumerable<string> Write(Answer answer)
    {
        var most = answer.Arguments?.Settings.MaxDrawn ?? int.MaxValue;
        if (answer.Nodes.Count > most || answer.Edges.Count > 5L * most)
        {
            throw new PortolanException(
                Fault.TooLarge,
                $"A picture holds {most} nodes and five times as many edges (the limit max-svg-nodes). Ask for graphml or dot."
            );
        }

        var graph = Drawing.Of(answer);
        var note = answer.Remark() ?? "";
        var width = Math.Max(graph.Width, 24 + (7 * note.Length));
        var height = Math.Max(graph.Height, 30);
        return
        [
            $"""
                {XmlText.Declaration}<svg xmlns="http://www.w3.org/2000/svg" width="{width:0}" height="{height:0}"
                     viewBox="0 0 {width:0} {height:0}" font-family="Helvetica, Arial, sans-serif"
                     font-size="13" text-anchor="middle">
                <title>{answer.Type}</title>
                <marker id="arrow" markerUnits="userSpaceOnUse" markerWidth="9" markerHeight="8" refX="8" refY="4" orient="auto">
                  <path d="M0 0L9 4L0 8z" fill="#64748b"/>
                </marker>
                <rect width="100%" height="100%" fill="white"/>
                <text x="12" y="16" text-anchor="start" fill="#9a3412">{XmlText.Show(note)}</text>

                """,
            .. graph.Edges.Where(edge => edge.Curve is not null).Select(Draw),
            .. graph.Nodes.Select(node => Draw(node, answer)),
            "</svg>\n",
        ];
    }

    private static string Draw(Edge edge)
    {
        var caption = (string)edge.UserData;
        var line =
            $"M{At(edge.Curve.Start)}{Trace(edge.Curve)}L{At(edge.EdgeGeometry.TargetArrowhead.TipPosition)}";
        var arrow =
            $"<path d=\"{line}\" fill=\"none\" stroke=\"#94a3b8\" "
            + $"marker-end=\"url(#arrow)\"><title>{XmlText.Show(caption)}</title></path>\n";
        if (edge.Label is not { } label)
        {
            return arrow;
        }

        return arrow + Text(label.Center, caption, "font-size=\"11\" fill=\"#475569\"") + "\n";
    }

    private static string Fill(Answer answer, int node)
    {
        if (answer.Seeds.Contains(node))
        {
            return "#fcd34d";
        }

        return answer.Results.Contains(node) ? "#cffafe" : "#f1f5f9";
    }

    private static string Draw(Node node, Answer answer)
    {
        var id = (int)node.UserData;
        var box = node.BoundingBox;
        var fill = Fill(answer, id);
        var shape = answer.Terms[id] switch
        {
            { IsIri: true } => "rx=\"13\"",
            { IsBlank: true } => "rx=\"13\" stroke-dasharray=\"3\"",
            _ => "",
        };
        return $"<g><title>{XmlText.Show(answer.Terms[id].Id)}</title>"
            + $"<rect x=\"{box.Left:0.#}\" y=\"{box.Bottom:0.#}\" width=\"{box.Width:0.#}\" height=\"{box.Height:0.#}\" {shape} "
            + $"fill=\"{fill}\" stroke=\"#475569\"/>"
            + $"{Text(node.Center, answer.CaptionOf(id), "fill=\"#0f172a\"")}</g>\n";
    }

    private static string Text(Point centre, string text, string look) =>
        $"<text x=\"{centre.X:0.#}\" y=\"{centre.Y + 4:0.#}\" {look}>{XmlText.Show(Drawing.Clip(text))}</text>";

    private static string Trace(ICurve curve) =>
        curve switch
        {
            Curve parts => string.Concat(parts.Segments.Select(Trace)),
            CubicBezierSegment bezier => $"C{At(bezier.B(1))} {At(bezier.B(2))} {At(bezier.B(3))}",
            _ => $"L{At(curve.End)}",
        };

    private static string At(Point point) => $"{point.X:0.#} {point.Y:0.#}";
}
