namespace Portolan.Testing;

/// <summary>The checkout that the tests were built in.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.GetFullPath(relative, Root);

    /// <summary>A file of the npm packages that tests/package.json lists.</summary>
    public static string NodeModule(string relative)
    {
        var path = PathOf($"tests/node_modules/{relative}");
        return Path.Exists(path)
            ? path
            : throw new FileNotFoundException($"{path} is missing. Run tests/install.");
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Portolan.slnx")))
        {
            folder = folder.Parent
                ?? throw new InvalidOperationException("The tests run only inside a checkout.");
        }

        return folder.FullName;
    }
}
