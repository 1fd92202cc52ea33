using System.Globalization;
using Microsoft.Msagl.Core;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Core.Routing;
using Microsoft.Msagl.Layout.Layered;
using Microsoft.Msagl.Layout.MDS;
using Microsoft.Msagl.Miscellaneous;
using Portolan.Exploration.Operations;

namespace Portolan.Exploration.Formats;

/// <summary>Lays an answer out with MSAGL. A node's <c>UserData</c> is its id, and an edge's its caption.</summary>
internal static class Drawing
{
    // Layers read best, but take time that grows steeply with the edges.
    private const int MostLayeredEdges = 300;
    private const int LongestCaption = 36;

    public static GeometryGraph Of(Answer answer)
    {
        var graph = new GeometryGraph { Margins = 24 };
        var nodes = answer.Nodes.ToDictionary(node => node, node => BoxOf(node, answer.CaptionOf(node)));
        foreach (var node in answer.Nodes)
        {
            graph.Nodes.Add(nodes[node]);
        }

        var isLayered = answer.Edges.Count <= MostLayeredEdges;
        var showsCaptions = isLayered && !RepeatsOnePredicate(answer);
        foreach (var parallel in answer.Edges.GroupBy(edge => (edge.Subject, edge.Target)))
        {
            var caption = string.Join(", ", parallel.Select(answer.CaptionOf));
            graph.Edges.Add(
                ArrowOf(nodes[parallel.Key.Subject], nodes[parallel.Key.Target], caption, showsCaptions)
            );
        }

        if (nodes.Count > 0)
        {
            Arrange(graph, isLayered, answer.Budget?.Token ?? default);
        }

        return graph;
    }

    public static string Clip(string caption) =>
        new StringInfo(caption) is { LengthInTextElements: > LongestCaption } text
            ? text.SubstringByTextElements(0, LongestCaption - 1) + "…"
            : caption;

    private static bool RepeatsOnePredicate(Answer answer) =>
        answer.Edges.Count > 10 && answer.Edges.DistinctBy(edge => edge.Predicate).Count() == 1;

    private static Node BoxOf(int node, string caption)
    {
        var outline = CurveFactory.CreateRectangle(
            width: Width(Clip(caption)) + 20,
            height: 26,
            center: default
        );
        return new Node(outline, node);
    }

    private static Edge ArrowOf(Node from, Node to, string caption, bool showsCaption)
    {
        var edge = new Edge(from, to) { UserData = caption };
        edge.EdgeGeometry.TargetArrowhead = new Arrowhead { Length = 8 };
        if (showsCaption && caption.Length > 0)
        {
            edge.Label = new Label(0.85 * Width(Clip(caption)), 12, edge);
        }

        return edge;
    }

    // No font is at hand, so widths are estimated: East Asian letters are square.
    private static double Width(string text) =>
        text.Sum(letter =>
            letter switch
            {
                >= '\u2E80' => 13,
                _ when char.IsUpper(letter) => 9,
                _ => 7,
            }
        );

    private static SugiyamaLayoutSettings InLayers() =>
        new()
        {
            Transformation = PlaneTransformation.Rotation(Math.PI / 2),
            LayerSeparation = 50,
            NodeSeparation = 10,
            EdgeRoutingSettings = { EdgeRoutingMode = EdgeRoutingMode.SugiyamaSplines },
        };

    private static MdsLayoutSettings ByDistances(int nodeCount) =>
        new()
        {
            NodeSeparation = 10,
            IterationsWithMajorization = nodeCount > 500 ? 0 : 30,
            EdgeRoutingSettings = { EdgeRoutingMode = EdgeRoutingMode.StraightLine },
        };

    private static void Arrange(GeometryGraph graph, bool isLayered, CancellationToken cancellation)
    {
        LayoutAlgorithmSettings settings = isLayered ? InLayers() : ByDistances(graph.Nodes.Count);
        var cancel = new CancelToken();
        using var watching = cancellation.Register(() => cancel.Canceled = true);
        LayoutHelpers.CalculateLayout(graph, settings, cancel);

        // SVG counts downwards from the top left.
        graph.Transform(new PlaneTransformation(1, 0, 0, 0, -1, 0));
        graph.UpdateBoundingBox();
        graph.Translate(new Point(-graph.Left, -graph.Bottom));
    }
}
