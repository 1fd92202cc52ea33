using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Sources.Caching;
using Portolan.Sparql;

namespace Portolan.UnitTests.Project;

public sealed class LayoutTests
{
    [Theory]
    [InlineData(typeof(Term), "")]
    [InlineData(typeof(QueryResult), "Graphs")]
    [InlineData(typeof(ICacheStore), "Graphs Sparql")]
    [InlineData(typeof(IOperation), "Graphs Sparql")]
    public void A_library_uses_only_those_beneath_it_and_only_Sources_speaks_HTTP(Type member, string beneath)
    {
        string[] used =
        [
            .. member
                .Assembly.GetReferencedAssemblies()
                .Select(reference => reference.Name!)
                .Order(StringComparer.Ordinal),
        ];

        Assert.Equal(
            beneath,
            string.Join(
                ' ',
                used.Where(name => name.StartsWith("portolan", StringComparison.OrdinalIgnoreCase))
                    .Select(name => name.Split('.')[^1])
            )
        );
        Assert.Equal(
            member == typeof(ICacheStore),
            used.Any(name =>
                name is "System.Net.Http" || name.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal)
            )
        );
    }
}
