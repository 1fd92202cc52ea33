using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Execution;
using Portolan.Sparql.QueryEngine.Execution.Data;
using Portolan.Sparql.QueryEngine.Planning;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine;

/// <summary>The engine's one entry: it plans a query for its data, and runs the plan.</summary>
/// <remarks>A query goes through the folders in turn: Syntax, Algebra, Planning, Execution.</remarks>
internal sealed class QueryRunner
{
    // Where a dataset lists only named graphs, its default graph is empty. Some engines would use all their graphs instead.
    private const string EmptyGraph = Pt.Namespace + "empty-graph";

    private readonly QueryAlgebra _query;
    private readonly IQueryData _data;
    private readonly Pushdown _pushdown;
    private readonly Trust _trust;

    private QueryRunner(QueryAlgebra query, IQueryData data, Pushdown pushdown, Trust trust)
    {
        _query = query;
        _data = data;
        _pushdown = pushdown;
        _trust = trust;
    }

    /// <summary>The graphs that a query reads. The protocol's dataset overrides the query's own.</summary>
    public static Dataset DatasetOf(QueryAlgebra query, Dataset protocol)
    {
        var dataset = protocol.IsDefault ? query.Syntax.Dataset : protocol;
        return dataset is { DefaultGraphs: [], NamedGraphs: [_, ..] }
            ? dataset with
            {
                DefaultGraphs = [EmptyGraph],
            }
            : dataset;
    }

    /// <param name="terms">A table that knows the graph's ids.</param>
    /// <exception cref="PortolanException">The query has syntax that only an endpoint can read.</exception>
    public static QueryRunner OverMemory(
        QueryAlgebra query,
        MemoryGraph graph,
        TermTable terms,
        Budget budget
    )
    {
        foreach (var expression in query.Expressions)
        {
            switch (expression)
            {
                case VendorExpression vendor:
                    throw vendor.Source.Error;
                case FunctionCall { Iri: null } call:
                    throw PortolanException.BadRequest(
                        $"SPARQL 1.1 has no function {call.Spelling} of {call.Arguments.Count} arguments."
                    );
            }
        }

        return new QueryRunner(
            query,
            new MemoryData(graph, terms, budget),
            new Pushdown(query, Engine.Local),
            Trust.Steps
        );
    }

    /// <param name="trust">The most that the endpoint is given. It gets less where it is known to go wrong.</param>
    /// <param name="mirrored">The predicates whose triples the source holds itself.</param>
    public static async Task<QueryRunner> OverEndpointAsync(
        QueryAlgebra query,
        GraphView view,
        Trust trust,
        IReadOnlySet<string> mirrored
    )
    {
        var reserved = query.Syntax.Variables.FirstOrDefault(name =>
            name.StartsWith(SparqlWriter.ReservedPrefix, StringComparison.Ordinal)
        );
        if (reserved is not null && query.HasVendorText)
        {
            throw PortolanException.BadRequest(
                $"?{reserved}: Variables that start with pt_ are Portolan's own."
            );
        }

        var engine = await view.IdentifyAsync();
        var catalog = await view.FindCatalogAsync(CatalogUse.Planning);
        var data = new EndpointData(view, engine, DeclarationsFor(query), catalog?.Statistics);
        var pushdown = new Pushdown(query, engine) { Dataset = view.Visit.Dataset, Mirrored = mirrored };
        return new QueryRunner(query, data, pushdown, TrustIn(engine, query, trust));
    }

    public Task<QueryPlan> PlanAsync() => PlanAsync(_trust);

    /// <summary>If the endpoint cannot answer one of its parts, the query is planned again with smaller ones.</summary>
    public async Task<QueryResult> RunAsync(IQueryExtensions? extensions)
    {
        var trust = _trust;
        while (true)
        {
            try
            {
                return await new ResultBuilder(
                    new Executor(await PlanAsync(trust), _data, extensions)
                ).BuildAsync();
            }
            catch (PortolanException failure) when (LesserTrust(trust, failure) is { } lesser)
            {
                trust = lesser;
            }
        }
    }

    /// <summary>Parts are written with whole IRIs, so they need the prefixes only for a vendor's syntax, and the base only for IRI().</summary>
    private static string DeclarationsFor(QueryAlgebra query)
    {
        var prologue = query.Syntax.Prologue;
        if (query.HasVendorText || prologue.Pragmas.Count > 0)
        {
            return prologue.Text + "\n";
        }

        return prologue.Base is { } iri ? $"BASE {SparqlWriter.Iri(iri)}\n" : "";
    }

    private static Trust TrustIn(Engine engine, QueryAlgebra query, Trust most)
    {
        if (engine == Engine.LinkedData)
        {
            return Trust.Steps;
        }

        // Only the endpoint knows what such a pragma does to a path.
        if (query.Syntax.Prologue.MeaningfulPragma is not null)
        {
            return Trust.Everything;
        }

        return most > Trust.Basics && EngineTraits.Of(engine).FindWeakness(query) is not null
            ? Trust.Basics
            : most;
    }

    private Task<QueryPlan> PlanAsync(Trust trust) => new Planner(_query, _pushdown, _data).PlanAsync(trust);

    private Trust? LesserTrust(Trust trust, PortolanException failure)
    {
        if (_query.HasVendorText || _query.Syntax.Prologue.MeaningfulPragma is not null)
        {
            return null;
        }

        if (failure is PartRefusedException && trust > Trust.TriplePatterns)
        {
            return trust - 1;
        }

        // Steps can cross the blank nodes, and name the odd IRIs, that no key of a part can.
        return failure.Fault == Fault.Inexact && trust > Trust.Steps ? Trust.Steps : null;
    }
}
