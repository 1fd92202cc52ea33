using Portolan.Graphs;
using Portolan.Sources.Dialects;
using Portolan.Sources.Endpoints;

namespace Portolan.Sources.Closures;

/// <summary>How an engine is asked for the nodes that a leg of a walk can reach.</summary>
internal abstract class ClosureSyntax
{
    /// <summary>Whether the engine truncates long replies as a rule, so that a closure must be kept short to be of use.</summary>
    public abstract bool IsCapped { get; }

    /// <summary>The cheapest way to read its rows.</summary>
    public abstract Dialect Dialect { get; }

    /// <summary>Null for an engine whose closures are not known to be fast, or that renames blank nodes in each reply.</summary>
    public static ClosureSyntax? Of(Engine engine) =>
        engine switch
        {
            Engine.Virtuoso => new Transitive(),
            Engine.Jena => new PropertyPaths(),
            _ => null,
        };

    /// <summary>One edge along any of the steps, each of which has one predicate.</summary>
    public static string Edge(IEnumerable<Step> steps, string from, string to) =>
        string.Join(" UNION ", steps.Select(step => $"{{ {new StepPattern(step).Text(from, "", to)} }}"));

    /// <summary>Leads from one variable to another by up to so many edges, or by none.</summary>
    public abstract string Closure(IReadOnlyList<Step> steps, int? most, string from, string to);

    /// <summary>Virtuoso's <c>*</c> lists every way to a node, and runs out of memory. T_DISTINCT visits each node once.</summary>
    private sealed class Transitive : ClosureSyntax
    {
        public override bool IsCapped => true;

        public override Dialect Dialect { get; } = Dialect.Of(Engine.Virtuoso);

        public override string Closure(IReadOnlyList<Step> steps, int? most, string from, string to)
        {
            var depth = most is null ? "" : $", T_MAX({most})";
            return $"{{ SELECT ?{from} ?{to} WHERE {{ {Edge(steps, from, to)} }} }} "
                + $"OPTION(TRANSITIVE, T_DISTINCT, T_IN(?{from}), T_OUT(?{to}), T_MIN(0){depth})";
        }
    }

    private sealed class PropertyPaths : ClosureSyntax
    {
        public override bool IsCapped => false;

        public override Dialect Dialect { get; } = new JenaTsvDialect();

        public override string Closure(IReadOnlyList<Step> steps, int? most, string from, string to)
        {
            var links = steps.Select(step =>
                $"{(step.Direction == Direction.In ? "^" : "")}<{step.Predicates[0]}>"
            );
            var edge = $"({string.Join('|', links)})";
            var path = most is { } count
                ? string.Join('/', Enumerable.Repeat(edge + "?", count))
                : edge + "*";
            return $"?{from} {path} ?{to} .";
        }
    }
}
