using System.Text.Json.Nodes;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Sources.Endpoints;
using Portolan.Sparql.QueryEngine.Planning;

namespace Portolan.Proxy.Cli.Check;

/// <summary>What follows from the engine and the URL, with no further query.</summary>
internal static class EngineAdvice
{
    /// <param name="configured">The engine that <c>--dialect</c> names.</param>
    public static Finding Identity(DetectedEngine detected, Engine? configured)
    {
        var dialect = DialectOf(detected.Engine);
        var value = new JsonObject
        {
            ["name"] = dialect,
            ["version"] = detected.Version,
            ["evidence"] = Parameter.Spell(detected.Evidence),
        };
        if (detected.Engine == Engine.Generic)
        {
            const string Unknown = "None that Portolan knows. It will be asked in standard SPARQL 1.1.";
            return new Finding(Topic.Engine, Verdict.Ok, Unknown) { Value = value };
        }

        var product = $"{NameOf(detected.Engine)} {detected.Version}".TrimEnd();
        var evidence = detected.Evidence == Evidence.Probe ? "answers" : "headers";
        var finding = new Finding(Topic.Engine, Verdict.Ok, $"{product}, known by its {evidence}.")
        {
            Value = value,
            Flags = [new("dialect", dialect)],
        };
        if (configured is { } named && named != detected.Engine)
        {
            var conflict = $"{finding.Text} But --dialect says {DialectOf(named)}.";
            return finding with { Verdict = Verdict.Warning, Text = conflict };
        }

        return finding;
    }

    /// <param name="configured">The URL that <c>--upstream-update</c> gives.</param>
    public static Finding UpdateUrl(Uri queryUrl, Engine engine, string? configured)
    {
        if (configured is not null)
        {
            var given = ServeFlags.WithoutSecrets(configured);
            return new Finding(Topic.UpdateUrl, Verdict.Ok, $"{given}, as given. No update was sent.")
            {
                Value = given,
            };
        }

        var sharesOneUrl = engine is Engine.Virtuoso or Engine.Blazegraph or Engine.QLever or Engine.Neptune;
        var apart = sharesOneUrl ? null : UpdateUrls.Likely(queryUrl);
        var likely = ServeFlags.WithoutSecrets((apart ?? queryUrl).AbsoluteUri);
        var where = apart is null ? "the query URL itself" : likely;
        var text = $"Probably {where}. No update was sent, and none passes without --allow-updates.";
        return new Finding(Topic.UpdateUrl, Verdict.Ok, text)
        {
            Value = likely,
            Flags = apart is null ? [] : [new("upstream-update", likely)],
        };
    }

    public static Finding TakenOver(Engine engine)
    {
        const string Refused = "valid queries that the engine refuses or fails on";
        var constructs = EngineTraits.Of(engine).TakenOver;
        var text =
            constructs.Count == 0
                ? $"Portolan evaluates only {Refused}."
                : $"Portolan evaluates {Refused}, and any query with: {string.Join("; ", constructs)}.";
        return new Finding(Topic.TakenOver, Verdict.Ok, text) { Value = Finding.ListOf(constructs) };
    }

    private static string DialectOf(Engine engine) => engine.ToString().ToLowerInvariant();

    private static string NameOf(Engine engine) =>
        engine switch
        {
            Engine.Jena => "Fuseki or Jena",
            Engine.GraphDb => "GraphDB",
            Engine.Rdf4j => "RDF4J",
            _ => engine.ToString(),
        };
}
