using System.Reflection;

namespace Portolan.Benchmarks;

/// <summary>Marks a static method that takes nothing and returns a task as the benchmark <c>tests/bench NAME</c>.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class BenchmarkAttribute(string name) : Attribute
{
    public string Name { get; } = name;

    /// <summary>The marked methods of this assembly, in the order of their names.</summary>
    public static IEnumerable<(string Name, Func<Task> Run)> FindAll() =>
        from type in typeof(BenchmarkAttribute).Assembly.GetTypes()
        from method in type.GetMethods(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)
        from mark in method.GetCustomAttributes<BenchmarkAttribute>()
        orderby mark.Name
        select (mark.Name, method.CreateDelegate<Func<Task>>());
}
