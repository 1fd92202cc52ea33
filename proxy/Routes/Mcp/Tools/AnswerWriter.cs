using System.Globalization;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Routes.Mcp.Text;
using Portolan.Proxy.Routes.Operations;

namespace Portolan.Proxy.Routes.Mcp.Tools;

/// <summary>Makes the text of an answer, with labels for just the terms that there is room to show.</summary>
internal sealed class AnswerWriter(
    OperationRunner runner,
    ExplorationSettings exploration,
    McpSettings settings
)
{
    private const double ShareOfTimeForLabels = 0.25;

    // The parameters that say which data a call reads, and in which language.
    private static readonly string[] Inherited =
    [
        "default-graph-uri",
        "named-graph-uri",
        "source",
        "same-as",
        "lang",
    ];

    public string Write(Layout layout) => TextFitter.Fit(layout, NewSpeller(), settings.AnswerSize);

    public async Task<string> WriteAsync(
        ToolCall call,
        Layout layout,
        List<KeyValuePair<string, string>> given
    )
    {
        var speller = NewSpeller();
        layout.AddLabelsTo(speller.Labels);
        var text = TextFitter.Fit(layout, speller, settings.AnswerSize);
        var declinesLabels = given.Contains(new(CommonParameters.Labels.Name, "false"));
        if (speller.Unlabelled.Count == 0 || declinesLabels)
        {
            return text;
        }

        // Labels only lengthen the text, so the second fitting shows no term that the first did not.
        if (
            await TryRunAsync(call, new LabelOperation(speller.Unlabelled), given, ShareOfTimeForLabels) is
            { } found
        )
        {
            foreach (var (term, label) in found.Labels)
            {
                speller.Labels[found.Terms[term]] = label.Value;
            }
        }
        else
        {
            layout.Preface = $"{layout.Preface} The source did not give the labels.".TrimStart();
        }

        return TextFitter.Fit(layout, speller, settings.AnswerSize);
    }

    /// <summary>Runs what an answer can do without, on the same data as the call.</summary>
    /// <param name="share">Of the call's timeout.</param>
    /// <returns>Null if it failed, or took too long.</returns>
    public async Task<Answer?> TryRunAsync(
        ToolCall call,
        IOperation extra,
        List<KeyValuePair<string, string>> given,
        double share = 1
    )
    {
        var timeout = CommonParameters.Timeout.Name;
        var limits = CommonParameters.LimitsOf(
            new Arguments(extra, given.Where(pair => pair.Key == timeout), exploration)
        );
        var seconds = (share * limits.Timeout.TotalSeconds).ToString(CultureInfo.InvariantCulture);
        var parameters = given.Where(pair => Inherited.Contains(pair.Key)).Append(new(timeout, seconds));
        try
        {
            return await runner.RunAsync(
                call.Context,
                new Arguments(extra, parameters, exploration),
                call.Listener
            );
        }
        catch (PortolanException)
        {
            return null;
        }
    }

    private Speller NewSpeller() => new(exploration.Prefixes);
}
