using System.ComponentModel.DataAnnotations;

namespace MsiMonitor.Service.Configuration;

/// <summary>Catches "D:\new\tiles", which is valid TOML for a text with a line break and a tab in it.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class FolderPathAttribute : ValidationAttribute
{
    public const string BackslashMend = @"put a Windows path in single quotes, as in 'D:\Data'";

    protected override ValidationResult? IsValid(object? value, ValidationContext validationContext) => value switch
    {
        string path when path.Any(char.IsControl) => new($"a backslash in double quotes was read as an escape; {BackslashMend}"),
        string path when string.IsNullOrWhiteSpace(path) => new("it is empty; give a path, or remove the line"),
        string and [_, ':', '\\', ..] or string and ['\\', ..] when !OperatingSystem.IsWindows() =>
            new($"{value} is a Windows path; give the folder at which this machine mounts it"),
        _ => ValidationResult.Success,
    };
}
