using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Graphs;
using Portolan.Sparql.Evaluation;
using Portolan.Sparql.Syntax;

namespace Portolan.Exploration.Functions;

/// <summary><c>SERVICE pt:…</c> and the scalar functions, for one query. The source computes any other function.</summary>
internal sealed class PortolanExtensions(GraphView graph, QueryText text, OperationCatalog catalog)
    : IQueryExtensions
{
    // So many operations run side by side, and share their buckets.
    private const int AtOnce = 1000;

    private readonly ExplorationSettings _settings = catalog.Settings.With(text.Prefixes);
    private int _answers;

    public bool Complete { get; private set; } = true;

    public async Task<int[]> CallAsync(Call call, IReadOnlyList<int[]> arguments)
    {
        var table = new Solutions([.. call.Arguments.Select((_, i) => $"pt_argument{i}")], [.. arguments])
            .With("#row", [.. Enumerable.Range(0, arguments.Count)])
            .Where(row => !arguments[row].Contains(Solutions.Unbound));
        var values = Enumerable.Repeat(Solutions.Unbound, arguments.Count).ToArray();
        if (call.Name.StartsWith(Pt.Namespace, StringComparison.Ordinal))
        {
            var found = await new ScalarFunctions(graph, _settings).CallAsync(
                call.Name[Pt.Namespace.Length..],
                call.Arguments.Count,
                table.Rows
            );
            table = table.With(
                "pt_value",
                Array.ConvertAll(found, value =>
                    value is { } term ? graph.Terms.Intern(term) : Solutions.Unbound
                )
            );
        }
        else
        {
            string[] names = [.. table.Variables.SkipLast(1)];
            var bind =
                $"BIND({call.Spelling}({string.Join(", ", names.Select(name => "?" + name))}) AS ?pt_value)";
            table = await new EndpointShare(graph, text).JoinAsync(
                table,
                [.. names, "pt_value"],
                bind,
                mayRepeat: false,
                matched: false
            );
        }

        table.Project(["#row", "pt_value"]).Rows.ForEach(row => values[row[0]] = row[1]);
        return values;
    }

    public async Task<Solutions> JoinAsync(Solutions table, ServicePattern service)
    {
        if (!service.IsPortolans)
        {
            return service.Silent && service.Source.IsPlain
                ? table
                : throw PortolanException.BadRequest(
                    "Portolan opens no address that a query names. Only an endpoint can call another SERVICE, "
                        + "and that cannot hold Portolan's functions."
                );
        }

        var block = ServiceArguments.Of(service);
        if (block.Variables.FirstOrDefault(name => !table.Has(name)) is { } loose && table.Count > 0)
        {
            throw PortolanException.BadRequest(
                $"The argument ?{loose} of SERVICE <{service.Name}> is not bound earlier in its group."
            );
        }

        var (keys, numbers) = table.Keys(block.Variables);
        List<Solutions> parts = [new([.. service.InScope.Append("#call")], [])];
        foreach (var lot in keys.Rows.Index().Chunk(AtOnce))
        {
            parts.AddRange(await Lockstep.RunAsync(graph, lot, async (source, key) =>
                {
                    var found = await MatchAsync(
                        source,
                        service,
                        block,
                        new Solutions(keys.Variables, [key.Item])
                    );
                    return found.With("#call", [.. Enumerable.Repeat(key.Index, found.Count)]);
                }));
        }

        return table.With("#call", numbers).Join(Solutions.Concat(parts), graph.Budget).Without("#call");
    }

    /// <summary>
    /// Runs the operation for one binding of its arguments, and matches the rest of the block against its answer.
    /// </summary>
    private async Task<Solutions> MatchAsync(
        IGraphSource source,
        ServicePattern service,
        ServiceArguments block,
        Solutions key
    )
    {
        if (key.Rows[0].Contains(Solutions.Unbound))
        {
            return service.Silent ? key : key.Where(_ => false);
        }

        MemoryGraph answer;
        try
        {
            answer = await RunAsync(source, ArgumentsOf(service, block, key));
        }
        catch (PortolanException failure) when (service.Silent)
        {
            // The standard hides the failure from the rows. The header still tells of one that another try might not meet.
            Complete &= failure.Fault is Fault.BadRequest;
            return key;
        }

        return await new GroupEvaluator(
            new MemoryData(answer, answer.Default, graph.Terms, graph.Budget, this)
        ).JoinAsync(key, block.Rest);
    }

    private async Task<MemoryGraph> RunAsync(IGraphSource source, Arguments arguments)
    {
        using var budget = graph.Budget.Part(CommonParameters.LimitsOf(arguments));
        var visit = graph.Visit.With(
            budget,
            CommonParameters.DatasetOf(arguments) is { IsDefault: false } own ? own : null
        );
        var answer = await OperationCatalog.RunAsync(
            arguments,
            CommonParameters.OpenView(arguments, source, visit)
        );
        Complete &= answer.Complete;

        var number = ++_answers;
        var statements = answer.Statements(arguments.Get(CommonParameters.Meta));
        return new MemoryGraph(
            statements.Select(each => each with { Subject = Own(each.Subject), Target = Own(each.Target) }),
            graph.Terms
        );

        Term Own(Term term) =>
            term is { IsBlank: true, Value: ['p', 't', '-', ..] }
                ? Term.Blank($"{term.Value}-{number}")
                : term;
    }

    private Arguments ArgumentsOf(ServicePattern service, ServiceArguments block, Solutions key)
    {
        var operation = catalog.Find(service.Name![Pt.Namespace.Length..])
            ?? throw PortolanException.BadRequest(
                $"There is no SERVICE <{service.Name}>. The operations are: "
                    + $"{string.Join(", ", catalog.All.Select(each => each.Name))}."
            );
        return new Arguments(operation, block.Given.Select(Spell), _settings);

        KeyValuePair<string, string> Spell(TriplePattern given)
        {
            var name =
                given is { Path: null, Predicate: { Variable: null, Constant.Value: var iri } }
                && iri.StartsWith(Pt.Namespace, StringComparison.Ordinal)
                && iri[Pt.Namespace.Length..] is not ("query" or "format") and var local
                    ? local
                    : throw PortolanException.BadRequest(
                        "Each predicate of pt:args names a parameter, as pt:seed does. query and format have no place here."
                    );
            var value = given.Target.Variable is { } variable
                ? graph.Terms[key.Column(variable)[0]]
                : given.Target.Constant;
            var parameter = operation
                .Parameters.Concat(CommonParameters.All)
                .FirstOrDefault(declared => declared.Name == name);
            return new(
                name,
                value.IsIri && parameter is { Kind: ParameterKind.Term } or Parameter<PathExpression>
                        ? $"<{value.Value}>"
                    : parameter is Parameter<Term> ? value.Id
                    : value.Value
            );
        }
    }
}
