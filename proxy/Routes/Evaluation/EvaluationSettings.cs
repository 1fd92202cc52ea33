using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Evaluation;

/// <summary>When Portolan evaluates a standard query in the endpoint's place.</summary>
internal enum EvaluationMode
{
    /// <summary>Where the engine is known to answer it wrongly, or has just failed on it.</summary>
    Auto,
    Never,

    /// <summary>The engine is trusted with triple patterns alone.</summary>
    Always,
}

internal sealed class EvaluationSettings : ISettings
{
    [Setting(
        "evaluate",
        "When Portolan evaluates a standard query in the endpoint's place: auto, never or always."
    )]
    public EvaluationMode Mode { get; set; } = EvaluationMode.Auto;

    /// <summary>The mode of one query. A client's header chooses it, unless the operator said never.</summary>
    /// <exception cref="PortolanException">The header names no mode.</exception>
    public EvaluationMode ModeFor(string? header)
    {
        if (header is null || Mode == EvaluationMode.Never)
        {
            return Mode;
        }

        return header.Trim().ToUpperInvariant() switch
        {
            "AUTO" => EvaluationMode.Auto,
            "NEVER" => EvaluationMode.Never,
            "ALWAYS" => EvaluationMode.Always,
            _ => throw new PortolanException(
                Fault.BadRequest,
                $"Portolan-Evaluate: Expected auto, never or always, not {TermSyntax.Quote(header)}."
            )
            {
                Expected = ["auto", "never", "always"],
            },
        };
    }
}
