using Tomlyn.Model;

namespace MsiMonitor.Service.Configuration;

/// <summary>A table that is kept as it was written, so that it changes only the settings it mentions.</summary>
/// <param name="path">Where the table stands in the file, for messages.</param>
internal sealed class SettingsLayer(TomlTable table, string path)
{
    public static SettingsLayer Empty { get; } = new([], "");

    public void ApplyTo(object target, List<string> problems) => new SettingsBinder(problems).Bind(table, target, path);
}
