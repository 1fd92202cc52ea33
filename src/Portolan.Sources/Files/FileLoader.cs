using Portolan.Graphs;

namespace Portolan.Sources.Files;

/// <param name="BytesRead">Of the files as they are on disk, packed or not.</param>
internal readonly record struct LoadProgress(long BytesRead, long TotalBytes, int Triples);

/// <summary>Loads files, archives and folders into one graph.</summary>
internal sealed class FileLoader(ReadOptions options)
{
    private const int TriplesPerReport = 8192;

    public Action<LoadProgress>? OnProgress { get; init; }

    /// <exception cref="PortolanException">A file cannot be read.</exception>
    public MemoryGraph Load(IEnumerable<string> paths)
    {
        var files = paths.SelectMany(FilesAt).ToList();
        var builder = new GraphBuilder(new TermTable());
        var progress = new LoadProgress(BytesRead: 0, files.Sum(file => file.Length), Triples: 0);
        foreach (var file in files)
        {
            using var content = RdfReader.Open(file.Path);
            builder.AddDocument(Reported(Read(file, content), content, progress));
            progress = progress with
            {
                BytesRead = progress.BytesRead + file.Length,
                Triples = builder.Count,
            };
            OnProgress?.Invoke(progress);
        }

        return new MemoryGraph(builder);
    }

    /// <summary>Reads each file up to its first triple, by which most have declared their prefixes.</summary>
    public void ReadOpenings(IEnumerable<string> paths)
    {
        // What is read from a pipe, which has no length, would be missing from the load.
        foreach (var file in paths.SelectMany(FilesAt).Where(file => file.Length > 0))
        {
            using var content = RdfReader.Open(file.Path);
            if (content.CanSeek)
            {
                _ = Read(file, content).Any();
            }
        }
    }

    private static long LengthOf(FileInfo file)
    {
        var target = file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true);
        return target is FileInfo { Exists: true } found ? found.Length : 0;
    }

    private IEnumerable<Statement> Read(DataFile file, Stream content) =>
        RdfReader.Read(content, file.Path, RdfReader.UrlOf(file.Path), options, file.IsFound);

    private IEnumerable<Statement> Reported(
        IEnumerable<Statement> statements,
        Stream content,
        LoadProgress before
    )
    {
        var count = 0;
        foreach (var statement in statements)
        {
            yield return statement;
            if (++count % TriplesPerReport == 0)
            {
                var position = content.CanSeek ? content.Position : 0;
                OnProgress?.Invoke(
                    before with
                    {
                        BytesRead = before.BytesRead + position,
                        Triples = before.Triples + count,
                    }
                );
            }
        }
    }

    private List<DataFile> FilesAt(string path)
    {
        if (!Directory.Exists(path))
        {
            return [new DataFile(path, LengthOf(new FileInfo(path)), IsFound: false)];
        }

        var files = new List<DataFile>();
        AddFolder(path, files, visited: []);
        if (files.Count == 0)
        {
            options.Listener?.Warned(
                new Remark(path, Line: 0, "The folder holds no RDF files, so it gives no triples.")
            );
        }

        return files;
    }

    private void AddFolder(string folder, List<DataFile> files, HashSet<string> visited)
    {
        // A link may lead back to a folder above it.
        var target = new DirectoryInfo(folder).ResolveLinkTarget(returnFinalTarget: true)?.FullName
            ?? Path.GetFullPath(folder);
        if (!visited.Add(Path.TrimEndingDirectorySeparator(target)))
        {
            return;
        }

        var names = Directory.EnumerateFileSystemEntries(target).Select(entry => Path.GetFileName(entry));
        foreach (var name in names.Where(name => !FileNames.IsHidden(name)).Order(StringComparer.Ordinal))
        {
            var path = Path.Join(folder, name);
            if (Directory.Exists(path))
            {
                AddFolder(path, files, visited);
            }
            else if (FileNames.IsData(path))
            {
                files.Add(new DataFile(path, LengthOf(new FileInfo(path)), IsFound: true));
            }
            else
            {
                options.Listener?.PassedOver(path);
            }
        }
    }

    private sealed record DataFile(string Path, long Length, bool IsFound);
}
