using Portolan.Graphs;
using Portolan.Sources.Buckets;
using Portolan.Sources.Endpoints;

namespace Portolan.Sources.Closures;

/// <summary>Fetches the links of a whole walk in one round trip, by way of the engine's own closure.</summary>
/// <remarks>
/// The closure only picks the nodes. Each comes with all its links, or with a row that says that it has none, and the walk
/// is then made over those links. So a node that the engine leaves out is fetched in the usual way, and one too many is harmless.
/// </remarks>
internal sealed class ClosureFetcher(
    ProvenQueries queries,
    ClosureSyntax syntax,
    ClosureSettings settings,
    TimeProvider clock
)
{
    // Each predicate of each leg is a request, since Virtuoso is ten times slower with a variable in a predicate's place.
    private const int MostRequests = 8;
    private const int DeepestBoundedLeg = 12;

    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromMinutes(1);

    private long _restsUntil;

    public async Task<Expansion[]> FetchAsync(Visit visit, IReadOnlyList<int> starts, Itinerary itinerary)
    {
        var spelling = new NodeSpelling(queries.Dialect, visit.Terms);
        var isResting = clock.GetUtcNow().UtcTicks < Volatile.Read(ref _restsUntil);
        if (isResting || !Suits(itinerary) || !starts.All(node => spelling.Of(node) == Spelling.Resource))
        {
            return [];
        }

        var room = RoomFor(visit);
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(settings.Timeout), clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(
            patience.Token,
            visit.Budget.Token
        );
        var nodes = new NodesOfLegs(
            syntax,
            itinerary,
            variable => spelling.Bind(variable, starts),
            syntax.IsCapped ? room / 2 : room
        );
        var fetches = itinerary.Legs.SelectMany(
            (leg, index) => leg.Steps.Select(step => FetchStepAsync(step, nodes.AtSteps(index, "s")))
        );
        return [.. (await Task.WhenAll(fetches)).OfType<Expansion>()];

        async Task<Expansion?> FetchStepAsync(Step step, string origins)
        {
            try
            {
                var parts = await Task.WhenAll(
                    OnePredicateEach([step])
                        .Select(part => FetchAsync(visit, part, origins, room, either.Token))
                );
                return Merge(step, parts);
            }
            catch (Exception failure)
                when (failure is EndpointFailure or OperationCanceledException
                    && !visit.Budget.Token.IsCancellationRequested
                )
            {
                // The plain queries that follow either do better, or name the cause.
                Volatile.Write(ref _restsUntil, (clock.GetUtcNow() + RestAfterFailure).UtcTicks);
                return null;
            }
        }
    }

    private static List<Step> OnePredicateEach(IEnumerable<Step> steps) =>
        [
            .. steps
                .SelectMany(step => step.Predicates.Select(iri => Step.Named(step.Direction, iri)))
                .Distinct(),
        ];

    /// <summary>The links along a step of several predicates, of the nodes that every one of them covers.</summary>
    private static Expansion Merge(Step step, Expansion[] parts)
    {
        if (parts is [var only])
        {
            return only;
        }

        var covered = parts
            .SelectMany(part => part.Nodes.Zip(part.Links))
            .GroupBy(node => node.First, node => node.Second)
            .Where(node => node.Count() == parts.Length)
            .ToList();
        return new Expansion(
            step,
            covered.ConvertAll(node => node.Key),
            covered.ConvertAll(node => node.SelectMany(links => links).ToArray())
        );
    }

    private static bool Suits(Itinerary itinerary)
    {
        var legs = itinerary.Legs;
        var steps = legs.SelectMany(leg => leg.Steps).ToList();
        var savesRoundTrips = legs.Count > 1 || legs is [{ Most: not 1 }];
        var isModest =
            !legs.Any(leg => leg.Most > DeepestBoundedLeg)
            && steps.Sum(step => step.Predicates.Count) <= MostRequests;
        var namesItsPredicates =
            !steps.Exists(step => step.IsWildcard)
            && OnePredicateEach(steps).TrueForAll(step => new StepPattern(step).Predicate is not null);
        return savesRoundTrips && isModest && namesItsPredicates;
    }

    /// <summary>How many rows to ask for. A reply that has that many is of no use, since it may end within a node's links.</summary>
    private int RoomFor(Visit visit)
    {
        var room = syntax.IsCapped ? queries.Cap.SafeRows : queries.Cap.Rows - 1;
        return (int)Math.Min(Math.Max(room, 2), 2L * visit.Budget.Limits.MaxNodes);
    }

    private async Task<Expansion> FetchAsync(
        Visit visit,
        Step step,
        string origins,
        int room,
        CancellationToken cancellation
    )
    {
        // OPTIONAL gives a row to a node without links, so that the reply itself says which nodes it covers.
        var pattern = new StepPattern(step);
        var select =
            $"SELECT ?s ?o WHERE {{ {origins} OPTIONAL {{ {pattern.Text("s", "p", "o")} }} }} LIMIT {room}";
        var question = new Question(["s", "o"], _ => select)
        {
            Prologue = queries.Dialect.InOrder,
            HasFallback = true,
            Literals = pattern.ReachesLiterals ? ["o"] : [],
        };
        var (rows, whole) = await queries.AskAsync(visit, question, select, cancellation);
        return LookAhead.Collect(step, visit.Terms, whole && rows.Count < room ? rows : []);
    }

    /// <summary>The subqueries that bind a variable to the nodes along a walk.</summary>
    private sealed class NodesOfLegs(
        ClosureSyntax syntax,
        Itinerary itinerary,
        Func<string, string> bindStarts,
        int most
    )
    {
        /// <summary>The nodes from which a leg's steps are taken: all that it reaches but its last ring.</summary>
        public string AtSteps(int leg, string variable) =>
            itinerary.Legs[leg].Most is var edges && edges == 1
                ? Before(leg, variable)
                : Within(leg, edges - 1, variable);

        private string Before(int leg, string variable)
        {
            if (leg == 0)
            {
                return Distinct(variable, bindStarts(variable), dropsLiterals: false);
            }

            var previous = itinerary.Legs[leg - 1];
            if (!previous.IsSingle)
            {
                return Within(leg - 1, previous.Most, variable);
            }

            var origin = $"pt_n{leg - 1}";
            var edge = ClosureSyntax.Edge(OnePredicateEach(previous.Steps), origin, variable);
            return Distinct(variable, $"{Before(leg - 1, origin)} {edge}", ReachesLiterals(previous));
        }

        private string Within(int leg, int? edges, string variable)
        {
            var origin = $"pt_n{leg}";
            var closure = syntax.Closure(
                OnePredicateEach(itinerary.Legs[leg].Steps),
                edges,
                origin,
                variable
            );
            return Distinct(
                variable,
                $"{Before(leg, origin)} {closure}",
                ReachesLiterals(itinerary.Legs[leg])
            );
        }

        private static bool ReachesLiterals(Leg leg) =>
            leg.Steps.Any(step => step.Direction == Direction.Out);

        /// <summary>An engine may give a literal back respelled, so literals are left to the usual steps.</summary>
        private string Distinct(string variable, string pattern, bool dropsLiterals)
        {
            var filter = dropsLiterals ? $" FILTER(!isLiteral(?{variable}))" : "";
            return $"{{ SELECT DISTINCT ?{variable} WHERE {{ {pattern}{filter} }} LIMIT {most} }}";
        }
    }
}
