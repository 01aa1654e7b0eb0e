namespace MsiMonitor.Service.Configuration;

/// <summary>Folder paths as users write them.</summary>
internal static class Folders
{
    private static readonly StringComparison Comparison =
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;

    /// <summary>The absolute path without a closing separator. A leading ~ is the user's home folder.</summary>
    public static string Resolve(string path, string relativeTo)
    {
        var expanded =
            path is "~" or ['~', '/' or '\\', ..] ? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) + path[1..] : path;
        return Path.TrimEndingDirectorySeparator(Path.GetFullPath(expanded, relativeTo));
    }

    /// <summary>True if <paramref name="inner"/> is <paramref name="outer"/> or lies in it, once links are followed.</summary>
    public static bool Contains(string outer, string inner) => Canonical(inner).StartsWith(Canonical(outer), Comparison);

    public static bool AreSame(string a, string b) => Canonical(a).Equals(Canonical(b), Comparison);

    private static string Canonical(string path) =>
        FollowLinks(path, linksLeft: 40).TrimEnd(Path.DirectorySeparatorChar) + Path.DirectorySeparatorChar;

    private static string FollowLinks(string path, int linksLeft)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        parent = FollowLinks(parent, linksLeft);
        var folder = new DirectoryInfo(Path.Combine(parent, Path.GetFileName(path)));
        return linksLeft > 0 && folder is { Exists: true, LinkTarget: { } target }
            ? FollowLinks(Resolve(target, parent), linksLeft - 1)
            : folder.FullName;
    }
}
