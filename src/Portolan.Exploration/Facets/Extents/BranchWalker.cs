using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>Finds the extent of branches by steps through the source, and closures by the region engine.</summary>
internal sealed class BranchWalker(GraphView graph, Hierarchy hierarchy)
{
    private static readonly Step Types = Step.Named(Direction.Out, Rdf.Type.Value);

    private TermTable Terms => graph.Terms;

    /// <param name="among">The only nodes to try, or null for all.</param>
    public async Task<HashSet<int>> ExtentAsync(NormalForm form, IEnumerable<int>? among = null)
    {
        var (extent, start) = (
            new HashSet<int>(),
            among is null ? Solutions.Unit : Table(NormalForm.Focus, among)
        );
        foreach (var branch in form.Branches)
        {
            extent.UnionWith((await SolveAsync(start, branch, [NormalForm.Focus])).Column(NormalForm.Focus));
        }

        return extent;
    }

    /// <summary>For each node, where the property leads from it.</summary>
    public async Task<Func<int, IEnumerable<int>>> FollowAsync(int[] nodes, ComplexProperty property)
    {
        if (property.IsClosure)
        {
            var walk = await WalkAsync(nodes, property);
            return node => walk.ResultsFrom(node).Keys;
        }

        var sides = await Task.WhenAll(
            property.Directions.Select(direction =>
                graph.ExpandAsync(nodes, Step.Named(direction, hierarchy.Properties.Below(property.Iri)))
            )
        );
        var places = nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        return node => sides.SelectMany(side => side[places[node]], (_, link) => link.Node).Distinct();
    }

    private static Solutions Table(string variable, IEnumerable<int> nodes) =>
        new([variable], [.. nodes.Distinct().Select(int[] (node) => [node])]);

    private Task<Walk> WalkAsync(int[] nodes, ComplexProperty property)
    {
        var steps = property.Directions.SelectMany(
            _ => hierarchy.Properties.Below(property.Iri),
            (direction, iri) => PathFactoring.StepOf(iri, direction)
        );
        return new RegionWalker(graph).WalkAsync(
            nodes,
            new RepeatedPath(
                new AlternativePath([.. steps]),
                property.Optional ? 0 : 1,
                property.Transitive ? null : 1
            )
        );
    }

    private async Task<Solutions> SolveAsync(Solutions table, Atom[] branch, IReadOnlyList<string> kept)
    {
        for (
            var pending = branch.ToList();
            table.Count > 0 && pending.MinBy(atom => Cost(atom, table)) is { } next;

        )
        {
            pending.Remove(next);
            HashSet<string> live = [.. kept, .. pending.SelectMany(atom => atom.Variables)];
            table = await ApplyAsync(table, next, live);
            table = table.Project([.. table.Variables.Where(live.Contains)]).Distinct();
        }

        return table;
    }

    private static int Cost(Atom atom, Solutions table) =>
        atom switch
        {
            _ when atom.Variables.All(table.Has) => atom is NoneAtom ? 1 : 0,
            NoneAtom => 9,
            SameAtom => 0,
            NodeAtom => 8,
            _ when atom.Variables.Any(table.Has) => 2,
            EdgeAtom when atom.Slots.Any(slot => slot.Variable is null) => 3,
            _ => atom is TypeAtom ? 4
            : ((EdgeAtom)atom).Property.IsClosure ? 6
            : 5,
        };

    private async Task<Solutions> ApplyAsync(Solutions table, Atom atom, HashSet<string> live)
    {
        switch (atom)
        {
            case NoneAtom none:
                var (keys, numbers) = table.Keys(none.Variables);
                var found = new HashSet<int[]>(RowComparer.Instance);
                foreach (var branch in none.Branches)
                {
                    found.UnionWith(
                        (await SolveAsync(keys, branch, keys.Variables)).Project(keys.Variables).Rows
                    );
                }

                return table.Where(row => !found.Contains(keys.Rows[numbers[row]]));
            case SameAtom same:
                return table.With(
                    same.Left.Variable!,
                    same.Right.Variable is { } other
                        ? table.Column(other)
                        : [.. table.Rows.Select(_ => Terms.Intern(same.Right.Constant))]
                );
            case NodeAtom { Node.Variable: { } name }:
                return table.Has(name)
                    ? table
                    : table.Join(
                        Table(name, await SelectAsync("{ ?n ?p ?o } UNION { ?s ?p ?n }")),
                        graph.Budget
                    );
            case TypeAtom type:
                return Join(
                    table,
                    type.Node,
                    type.Node,
                    (await InstancesAsync(type.Iri, Known(type.Node, table))).Select(node => (node, node))
                );
            default:
                return await ApplyAsync(table, (EdgeAtom)atom, live);
        }
    }

    private async Task<Solutions> ApplyAsync(Solutions table, EdgeAtom edge, HashSet<string> live)
    {
        var isBackward =
            Known(edge.From, table) is null || (edge.Property.IsClosure && edge.To.Variable is null);
        var (from, property, to) = isBackward
            ? new EdgeAtom(edge.To, edge.Property.Inverse, edge.From)
            : edge;
        var starts = Known(from, table)
            ?? await SelectAsync(
                property.Optional
                    ? "{ ?n ?p ?o } UNION { ?s ?p ?n }"
                    : new SparqlTranslation(hierarchy).Edge("?n", property.OneStep, "?o")
            );

        // Where it no longer matters which start led to an end, one walk from all of them will do.
        if (
            property.IsClosure
            && from.Variable is { } start
            && !live.Contains(start)
            && from != to
            && table.Variables.All(name => name == start)
        )
        {
            return Join(
                Solutions.Unit,
                to,
                to,
                (await WalkAsync(starts, property)).Results.Select(node => (node, node))
            );
        }

        var ends = await FollowAsync(starts, property);
        return Join(table, from, to, starts.SelectMany(ends, (node, end) => (node, end)));
    }

    private int[]? Known(Slot slot, Solutions table) =>
        slot.Variable is null ? [Terms.Intern(slot.Constant)]
        : table.Has(slot.Variable) ? [.. table.Column(slot.Variable).Distinct()]
        : null;

    private Solutions Join(Solutions table, Slot left, Slot right, IEnumerable<(int Left, int Right)> pairs)
    {
        var rows = new List<int[]>();
        foreach (
            var pair in pairs.Where(pair =>
                Fits(left, pair.Left) && Fits(right, pair.Right) && (left != right || pair.Left == pair.Right)
            )
        )
        {
            rows.AddWithin([pair.Left, pair.Right], graph.Budget);
        }

        var relation = new Solutions(
            [left.Variable ?? "#left", left == right ? "#right" : right.Variable ?? "#right"],
            rows
        );
        return table.Join(
            relation.Project([.. relation.Variables.Where(name => name[0] != '#')]),
            graph.Budget
        );

        bool Fits(Slot slot, int node) => slot.Variable is not null || Terms[node] == slot.Constant;
    }

    private async Task<IEnumerable<int>> InstancesAsync(string type, int[]? among)
    {
        HashSet<int> classes = [.. hierarchy.Classes.Below(type).Select(iri => Terms.InternIri(iri))];
        return among is null
            ? (await graph.ExpandAsync([.. classes], Step.Named(Direction.In, Rdf.Type.Value)))
                .SelectMany(links => links, (_, link) => link.Node)
                .Distinct()
            : among
                .Zip(await graph.ExpandAsync(among, Types))
                .Where(own => own.Second.Any(link => classes.Contains(link.Node)))
                .Select(own => own.First);
    }

    private async Task<int[]> SelectAsync(string pattern) =>
        [
            .. (await graph.SelectAsync(new Selection(["n"], pattern)))
                .Select(row => row[0])
                .Where(node => !graph.Excludes(node)),
        ];
}
