using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Sources.Caching;
using Portolan.Sparql;

namespace Portolan.Proxy.Server.Hosting;

/// <summary>Finds the classes that take part by implementing an interface, so that no shared file lists them.</summary>
internal static class Discovery
{
    private static readonly Type[] Classes =
    [
        .. new[]
        {
            typeof(IFeature),
            typeof(ICacheStore),
            typeof(IOperation),
            typeof(QueryResult),
            typeof(Term),
        }
            .SelectMany(member => member.Assembly.GetTypes())
            .Where(type => type is { IsClass: true, IsAbstract: false }),
    ];

    public static IEnumerable<Type> Implementations<T>() =>
        Classes
            .Where(type => type.IsAssignableTo(typeof(T)))
            .OrderBy(type => type.FullName, StringComparer.Ordinal);

    public static T Create<T>(Type type) => (T)Activator.CreateInstance(type)!;
}
