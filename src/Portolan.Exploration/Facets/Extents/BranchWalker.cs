using System.Diagnostics;
using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>Finds the extent of branches by steps through the source, and closures by the region engine.</summary>
internal sealed class BranchWalker(FacetScope scope)
{
    private const string Focus = NormalForm.Focus;

    private GraphView Graph => scope.Graph;

    private TermTable Terms => scope.Terms;

    /// <param name="among">The only nodes to try, or null for all.</param>
    public async Task<HashSet<int>> ExtentAsync(NormalForm form, IEnumerable<int>? among = null)
    {
        var start = among is null ? Solutions.Unit : TableOf(Focus, among);
        var extent = new HashSet<int>();
        foreach (var branch in form.Branches)
        {
            var solutions = await SolveAsync(start, branch, [Focus]);
            extent.UnionWith(solutions.Column(Focus));
        }

        extent.RemoveWhere(Graph.Excludes);
        return extent;
    }

    /// <summary>For each node, where the property leads from it.</summary>
    public async Task<Func<int, IEnumerable<int>>> FollowAsync(int[] nodes, ComplexProperty property)
    {
        if (property.IsClosure)
        {
            var walk = await WalkClosureAsync(nodes, property);
            return node => walk.ResultsFrom(node).Keys;
        }

        var predicates = scope.Hierarchy.Properties.Below(property.Iri);
        var sides = await Task.WhenAll(
            property.Directions.Select(direction =>
                Graph.ExpandAsync(nodes, Step.Named(direction, predicates))
            )
        );
        var positions = nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        return node => sides.SelectMany(links => links[positions[node]]).Select(link => link.Node).Distinct();
    }

    private static Solutions TableOf(string variable, IEnumerable<int> nodes) =>
        new([variable], [.. nodes.Distinct().Select(int[] (node) => [node])]);

    private Task<Walk> WalkClosureAsync(int[] nodes, ComplexProperty property)
    {
        var steps =
            from direction in property.Directions
            from iri in scope.Hierarchy.Properties.Below(property.Iri)
            select PathFactoring.StepOf(iri, direction);
        var fewest = property.Optional ? 0 : 1;
        int? most = property.Transitive ? null : 1;
        return new RegionWalker(Graph).WalkAsync(
            nodes,
            new RepeatedPath(new AlternativePath([.. steps]), fewest, most)
        );
    }

    /// <param name="wanted">The variables of the result. Any other is dropped after the last atom that uses it.</param>
    private async Task<Solutions> SolveAsync(Solutions table, Atom[] branch, IReadOnlyList<string> wanted)
    {
        var pending = new Queue<Atom>(JoinOrder.Of(branch, table.Variables));
        while (table.Count > 0 && pending.TryDequeue(out var atom))
        {
            HashSet<string> needed = [.. wanted, .. pending.SelectMany(later => later.Variables)];
            table = await ApplyAsync(table, atom, needed);
            table = table.Project([.. table.Variables.Where(needed.Contains)]).Distinct();
        }

        return table;
    }

    private async Task<Solutions> ApplyAsync(Solutions table, Atom atom, HashSet<string> needed) =>
        atom switch
        {
            EdgeAtom edge => await ApplyEdgeAsync(table, edge, needed),
            TypeAtom type => await ApplyTypeAsync(table, type),
            NoneAtom none => await ApplyNegationAsync(table, none),
            SameAtom same => table.With(same.Left.Variable!, ColumnOf(same.Right, table)),
            NodeAtom node when table.Has(node.Variable) => table,
            NodeAtom node => table.Join(TableOf(node.Variable, await AllNodesAsync()), Graph.Budget),
            _ => throw new UnreachableException(),
        };

    private async Task<Solutions> ApplyNegationAsync(Solutions table, NoneAtom none)
    {
        var (keys, keyOfRow) = table.Keys(none.Variables);
        var ruledOut = new HashSet<int[]>(RowComparer.Instance);
        foreach (var branch in none.Branches)
        {
            var matches = await SolveAsync(keys, branch, keys.Variables);
            ruledOut.UnionWith(matches.Project(keys.Variables).Rows);
        }

        return table.Where(row => !ruledOut.Contains(keys.Rows[keyOfRow[row]]));
    }

    private async Task<Solutions> ApplyTypeAsync(Solutions table, TypeAtom type)
    {
        HashSet<int> classes =
        [
            .. scope.Hierarchy.Classes.Below(type.Iri).Select(iri => Terms.InternIri(iri)),
        ];
        if (KnownNodes(type.Node, table) is not { } candidates)
        {
            var members = await Graph.ExpandAsync([.. classes], Step.Named(Direction.In, Rdf.Type.Value));
            return Join(
                table,
                type.Node,
                members.SelectMany(links => links).Select(link => link.Node).Distinct()
            );
        }

        var types = await Graph.ExpandAsync(candidates, Step.Named(Direction.Out, Rdf.Type.Value));
        var instances = candidates.Where(
            (_, position) => types[position].Any(link => classes.Contains(link.Node))
        );
        return Join(table, type.Node, instances);
    }

    private async Task<Solutions> ApplyEdgeAsync(Solutions table, EdgeAtom edge, HashSet<string> needed)
    {
        var isClosureToConstant = edge.Property.IsClosure && edge.To.IsConstant;
        var startsAtFarEnd = isClosureToConstant || KnownNodes(edge.From, table) is null;
        var (from, property, to) = startsAtFarEnd ? edge.Reverse() : edge;
        var starts = KnownNodes(from, table) ?? await AllStartsAsync(property);

        // Where it no longer matters which start led to an end, one walk from all of them will do.
        var startsAreDropped =
            from.Variable is { } start
            && !needed.Contains(start)
            && table.Variables.All(name => name == start);
        if (property.IsClosure && startsAreDropped && from != to)
        {
            var walk = await WalkClosureAsync(starts, property);
            return Join(Solutions.Unit, to, walk.Results);
        }

        var endsOf = await FollowAsync(starts, property);
        return Join(table, [from, to], starts.SelectMany(endsOf, int[] (node, end) => [node, end]));
    }

    /// <returns>Null for a variable that the table does not bind yet.</returns>
    private int[]? KnownNodes(Slot slot, Solutions table)
    {
        if (slot.Variable is not { } variable)
        {
            return [Terms.Intern(slot.Constant)];
        }

        return table.Has(variable) ? [.. table.Column(variable).Distinct()] : null;
    }

    private int[] ColumnOf(Slot slot, Solutions table) =>
        slot.Variable is { } variable
            ? table.Column(variable)
            : [.. Enumerable.Repeat(Terms.Intern(slot.Constant), table.Count)];

    private Solutions Join(Solutions table, Slot slot, IEnumerable<int> nodes) =>
        Join(table, [slot], nodes.Select(int[] (node) => [node]));

    /// <summary>Joins the table with those tuples that agree with the slots' constants and repeated variables.</summary>
    private Solutions Join(Solutions table, Slot[] slots, IEnumerable<int[]> tuples)
    {
        var firstPositions = Array.ConvertAll(slots, slot => Array.IndexOf(slots, slot));
        int[] columns = [.. firstPositions.Distinct().Where(position => !slots[position].IsConstant)];
        var rows = new List<int[]>();
        foreach (var tuple in tuples.Where(Fits))
        {
            rows.AddWithin(Array.ConvertAll(columns, position => tuple[position]), Graph.Budget);
        }

        var variables = Array.ConvertAll(columns, position => slots[position].Variable!);
        return table.Join(new Solutions(variables, rows), Graph.Budget);

        bool Fits(int[] tuple) => Enumerable.Range(0, slots.Length).All(position => FitsAt(tuple, position));

        bool FitsAt(int[] tuple, int position) =>
            slots[position].IsConstant
                ? Terms[tuple[position]] == slots[position].Constant
                : tuple[position] == tuple[firstPositions[position]];
    }

    private Task<int[]> AllNodesAsync() => scope.SelectColumnAsync("n", new TripleWriter(scope).AnyNode("n"));

    private Task<int[]> AllStartsAsync(ComplexProperty property)
    {
        if (property.Optional)
        {
            return AllNodesAsync();
        }

        var edge = new TripleWriter(scope).Edge(
            new Slot("n"),
            property.OneStep,
            new Slot("o"),
            isStart: true
        );
        return scope.SelectColumnAsync("n", edge);
    }
}
