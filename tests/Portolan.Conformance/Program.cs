using Portolan.Conformance;

var suites = typeof(ISuite)
    .Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(ISuite)))
    .Select(type => (ISuite)Activator.CreateInstance(type)!)
    .OrderBy(suite => suite.Name, StringComparer.Ordinal)
    .ToList();

if (args is not [var checkout, .. var options] || !Directory.Exists(checkout))
{
    var names = string.Join('|', suites.Select(suite => suite.Name));
    Console.Error.WriteLine($"Usage: tests/conformance DIR [{names}]");
    Console.Error.WriteLine("DIR is a checkout of https://github.com/w3c/rdf-tests.");
    return 2;
}

var named = suites.FindAll(suite => options.Contains(suite.Name));
var passed = true;
foreach (var suite in named.Count > 0 ? named : suites)
{
    passed &= await suite.RunAsync(Path.GetFullPath(checkout), options);
}

return passed ? 0 : 1;
