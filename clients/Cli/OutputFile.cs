namespace FabricRag.Cli;

/// <summary>A file that the user names for a command to write.</summary>
internal static class OutputFile
{
    /// <summary>The format that the file's extension asks for, once it is known that the file can be written.</summary>
    public static (string Path, T Format) Choose<T>(string? path, params (string Extension, T Format)[] formats)
    {
        var (extension, format) = Array.Find(formats, choice => choice.Extension.Equals(Path.GetExtension(path), StringComparison.OrdinalIgnoreCase));
        if (path is null || extension is null || Directory.Exists(path))
        {
            throw CliException.WrongCall($"--out needs a file whose name ends in one of: {string.Join(", ", formats.Select(choice => choice.Extension))}.");
        }

        RequireWritable(path);
        return (path, format);
    }

    /// <summary>Also fails for a file that exists, unless it may be replaced.</summary>
    public static void RequireWritable(string path, bool force)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw CliException.WrongCall("Give the name of a file to write.");
        }

        if (File.Exists(path) && !force)
        {
            throw CliException.WrongCall($"'{path}' exists. Pass --force to replace it.");
        }

        RequireWritable(path);
    }

    /// <summary>Fails now, and not after the work is done.</summary>
    public static void RequireWritable(string path)
    {
        if (Path.GetDirectoryName(Path.GetFullPath(path)) is var folder && !Directory.Exists(folder))
        {
            throw CliException.WrongCall($"There is no folder '{folder}'.");
        }

        new WholeFile(path).Dispose();
    }
}
