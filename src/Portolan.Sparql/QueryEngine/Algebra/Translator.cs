using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.PathSearch;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Algebra;

/// <summary>Turns a syntax tree into the algebra, as in SPARQL 1.1, 18.2, and checks the rules on the scope of variables.</summary>
internal sealed class Translator
{
    private static readonly Constant ArgumentsSubject = new(Pt.Named("args"));

    private readonly Dictionary<Exists, Operator> _existsPatterns = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<string> _blankNodesOfEarlierBlocks = [];
    private string? _deviation;

    private Translator() { }

    /// <exception cref="PortolanException">The query breaks a rule on the scope of variables.</exception>
    public static QueryAlgebra Translate(Query query)
    {
        var translator = new Translator();
        var body = query.Form switch
        {
            QueryForm.Select => query.Body,
            QueryForm.Ask => query.Body with { Projection = [], Limit = Math.Min(1, query.Body.Limit ?? 1) },
            _ => query.Body with { Projection = null },
        };
        var root = translator.TranslateSelect(body, isSelectClause: query.Form == QueryForm.Select);
        return new QueryAlgebra(
            query,
            root,
            translator._existsPatterns,
            query.Deviation ?? translator._deviation
        );
    }

    private static void RequireGrouped(SelectBody body)
    {
        var known = body.GroupBy.Select(key => key.Variable).Concat(body.Values?.Variables ?? []).ToHashSet();
        foreach (var projected in body.Projection ?? [])
        {
            var used = projected.Value.Descendants().OfType<Variable>();
            if (used.FirstOrDefault(variable => !known.Contains(variable.Name)) is { } loose)
            {
                throw PortolanException.BadRequest(
                    $"?{loose.Name} is selected, but is neither in GROUP BY nor in an aggregate."
                );
            }

            known.Add(projected.Variable);
        }
    }

    private static List<Assignment> AssignmentsOf(SelectBody body, Operator input)
    {
        List<Assignment> assignments =
        [
            .. (body.Projection ?? []).Where(projected => !projected.IsPlainVariable),
        ];
        var bound = input.InScope.ToHashSet();
        if (assignments.Find(assignment => !bound.Add(assignment.Variable)) is { } repeated)
        {
            throw PortolanException.BadRequest(
                $"?{repeated.Variable} is already bound, so AS cannot name it."
            );
        }

        return assignments;
    }

    /// <summary>Takes a triple term apart, once the operand that binds it has done so.</summary>
    private static Operator Unpack(Operator operand, TripleTermPattern pattern)
    {
        List<Expression> conditions = [new BuiltInCall(BuiltIn.IsTriple, [pattern.Term])];
        List<Assignment> assignments = [];
        AddPart(BuiltIn.Subject, pattern.Parts.Subject);
        AddPart(BuiltIn.Predicate, pattern.Parts.Predicate);
        AddPart(BuiltIn.Object, pattern.Parts.Object);
        return Extend.Of(new Filter(operand, conditions), assignments);

        void AddPart(BuiltIn accessor, VarOrTerm part)
        {
            var value = new BuiltInCall(accessor, [pattern.Term]);
            if (part is Variable variable)
            {
                assignments.Add(new Assignment(variable.Name, value));
            }
            else
            {
                conditions.Add(new BuiltInCall(BuiltIn.SameTerm, [value, part]));
            }
        }
    }

    private Select TranslateSelect(SelectBody body, bool isSelectClause = true)
    {
        var where = TranslateGroup(body.Where);
        List<Expression> expressions =
        [
            .. (body.Projection ?? []).Select(projected => projected.Value),
            .. body.Having,
            .. body.OrderBy.Select(key => key.Value),
        ];
        List<Aggregate> aggregates =
        [
            .. expressions.SelectMany(expression => expression.Descendants().OfType<Aggregate>()),
        ];
        TranslateExists([.. expressions, .. body.GroupBy.Select(key => key.Value)]);

        var input = where;
        if (body.GroupBy.Count > 0 || aggregates.Count > 0)
        {
            RequireGrouped(body);
            if (isSelectClause && body.Projection is null)
            {
                _deviation ??= "SELECT * with GROUP BY";
            }

            var keyed = Extend.Of(where, [.. body.GroupBy.Where(key => !key.IsPlainVariable)]);
            input = new Grouping(keyed, [.. body.GroupBy.Select(key => key.Variable).Distinct()], aggregates);
        }

        input = Filter.Of(input, body.Having);
        if (body.Values is { } values)
        {
            input = Join.Of([new InlineData(values), input]);
        }

        var everything = where
            .InScope.Union(input.InScope)
            .Where(variable => !Variable.IsAnonymous(variable));
        List<string> projection =
        [
            .. body.Projection?.Select(projected => projected.Variable).Distinct() ?? everything,
        ];
        var modifiers = new Modifiers(
            AssignmentsOf(body, input),
            body.OrderBy,
            projection,
            body.Distinct,
            body.Offset,
            body.Limit
        );
        return new Select(input, modifiers);
    }

    private Operator TranslateGroup(Group group) =>
        Filter.Of(TranslateWithoutFilters(group), ConditionsOf(group));

    private List<Expression> ConditionsOf(Group group)
    {
        List<Expression> conditions =
        [
            .. group.Elements.OfType<FilterPattern>().SelectMany(filter => filter.Condition.Conjuncts()),
        ];
        TranslateExists(conditions);
        return conditions;
    }

    private Operator TranslateWithoutFilters(Group group)
    {
        List<Operator> joined = [];
        List<Pattern> block = [];
        foreach (var element in group.Elements.Where(element => element is not FilterPattern))
        {
            if (element is TriplePattern or PathPattern or TripleTermPattern)
            {
                block.Add(element);
                continue;
            }

            joined.AddRange(TranslateBlock(block));
            block.Clear();
            if (element is OptionalPattern or MinusPattern or BindPattern)
            {
                joined = [Apply(element, Join.Of(joined))];
            }
            else
            {
                joined.Add(TranslateOperand(element));
            }
        }

        return Join.Of([.. joined, .. TranslateBlock(block)]);
    }

    private List<Operator> TranslateBlock(List<Pattern> block)
    {
        List<Operator> operands =
        [
            .. block.Where(pattern => pattern is not TripleTermPattern).Select(TranslateOperand),
        ];

        // An inner triple term was read before the one that holds it.
        foreach (var term in block.OfType<TripleTermPattern>().Reverse())
        {
            var holder = operands.FindIndex(operand => operand.InScope.Contains(term.Term.Name));
            if (holder < 0)
            {
                throw PortolanException.BadRequest("A triple term must stand in a triple pattern.");
            }

            operands[holder] = Unpack(operands[holder], term);
        }

        foreach (
            var blankNode in operands
                .SelectMany(operand => operand.InScope)
                .Where(Variable.IsAnonymous)
                .Distinct()
        )
        {
            if (!_blankNodesOfEarlierBlocks.Add(blankNode))
            {
                _deviation ??= "a blank node's label in two basic graph patterns";
            }
        }

        return operands;
    }

    /// <summary>Applies an element that works on all that comes before it in its group.</summary>
    private Operator Apply(Pattern element, Operator before) =>
        element switch
        {
            OptionalPattern optional => new LeftJoin(
                before,
                TranslateWithoutFilters(optional.Inner),
                ConditionsOf(optional.Inner)
            ),
            MinusPattern minus => new Minus(before, TranslateGroup(minus.Inner)),
            BindPattern bind => Bind(before, bind.Assignment),
            _ => throw new ArgumentOutOfRangeException(nameof(element)),
        };

    private Extend Bind(Operator before, Assignment assignment)
    {
        TranslateExists([assignment.Value]);
        if (before.InScope.Contains(assignment.Variable))
        {
            _deviation ??= $"BIND of ?{assignment.Variable}, which is already in scope";
        }

        return before is Extend earlier
            ? new Extend(earlier.Input, [.. earlier.Assignments, assignment])
            : new Extend(before, [assignment]);
    }

    private Operator TranslateOperand(Pattern element) =>
        element switch
        {
            TriplePattern triple => new TripleMatch(triple.Subject, triple.Predicate, triple.Object),
            PathPattern path => new PathMatch(path.Subject, path.Path, path.Object),
            Group group => TranslateGroup(group),
            UnionPattern union => new Union([.. union.Branches.Select(TranslateGroup)]),
            ValuesPattern values => new InlineData(values),
            GraphPattern graph => new NamedGraph(graph.Name, TranslateGroup(graph.Inner)),
            SubSelect select => TranslateSelect(select.Body),
            PortolanService service => TranslateService(service),
            PathService service => new PathServiceCall(service),
            ForeignService service => new VendorPattern(service.Source)
            {
                IsService = true,
                IsSilent = service.Silent,
            },
            VendorTriples vendor => new VendorPattern(vendor.Source),
            _ => throw new ArgumentOutOfRangeException(nameof(element)),
        };

    private OperationCall TranslateService(PortolanService service)
    {
        var parts = service.Inner.Elements.ToLookup(element =>
            element is TriplePattern triple && triple.Subject == ArgumentsSubject
        );
        return new OperationCall(
            service,
            [.. parts[true].Cast<TriplePattern>()],
            TranslateGroup(new Group([.. parts[false]]))
        );
    }

    private void TranslateExists(IEnumerable<Expression> expressions)
    {
        foreach (
            var exists in expressions
                .SelectMany(expression => expression.DescendantsWithinAggregates())
                .OfType<Exists>()
        )
        {
            _existsPatterns[exists] = TranslateGroup(exists.Pattern);
        }
    }
}
