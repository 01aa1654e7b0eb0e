using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using MsiMonitor.Spectra;
using Tomlyn.Model;

namespace MsiMonitor.Service.Configuration;

/// <summary>
/// Writes a TOML table into the settable properties of an options class, by their names in snake_case. It never stops at a mistake:
/// the setting keeps its value, and <paramref name="problems"/> gains a line that gives the key and the mend.
/// </summary>
/// <param name="folder">Against which relative paths are resolved.</param>
internal sealed class SettingsBinder(List<string> problems, string? folder = null)
{
    /// <summary>The properties of <paramref name="type"/> that are settings, by key.</summary>
    public static Dictionary<string, PropertyInfo> KeysOf(Type type) => type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
        .Where(property => property.SetMethod is { IsPublic: true })
        .ToDictionary(property => JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name));

    public void Bind(TomlTable table, object target, string path)
    {
        var known = KeysOf(target.GetType());
        foreach (var (key, value) in table)
        {
            if (!known.TryGetValue(key, out var property))
            {
                Report(Join(path, key), $"there is no such setting; {Spelling.Suggest(key, known.Keys)}");
            }
            else if (Convert(value, property.PropertyType, property.GetValue(target), Join(path, key)) is { } converted
                && IsAllowed(converted, property, target, Join(path, key)))
            {
                var isPath = folder is not null && property.IsDefined(typeof(FolderPathAttribute));
                property.SetValue(target, isPath ? Folders.Resolve((string)converted, folder!) : converted);
            }
        }

        foreach (var key in known.Keys.Where(key => known[key].IsDefined(typeof(RequiredAttribute)) && !table.ContainsKey(key)))
        {
            Report(path, $"{key} is missing; add a line that starts with {key} =");
        }

        // An empty layer changes nothing, so a contradiction is blamed only on the layers that could have made it.
        if (target is IValidatableObject whole && table.Count > 0)
        {
            foreach (var result in whole.Validate(new ValidationContext(target)))
            {
                Report(path, known.Where(setting => result.MemberNames.Contains(setting.Value.Name))
                    .Aggregate(result.ErrorMessage ?? "", (text, setting) => text.Replace(setting.Value.Name, setting.Key)));
            }
        }
    }

    /// <param name="current">The setting's present value, into which a nested table is merged.</param>
    /// <returns>Null if the value does not fit the type.</returns>
    private object? Convert(object? value, Type type, object? current, string path)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        switch (value)
        {
            case not null when type.IsArray:
                return ConvertList(value, type.GetElementType()!, path);
            case TomlTable table when type == typeof(SettingsLayer):
                return new SettingsLayer(table, path);
            case TomlTable table when IsSection(type):
                var section = current ?? Activator.CreateInstance(type)!;
                Bind(table, section, path);
                return section;
            case bool or string when value.GetType() == type:
            case double real when type == typeof(double) && double.IsFinite(real):
                return value;
            case long whole when type == typeof(double):
                return (double)whole;
            case long and >= int.MinValue and <= int.MaxValue when type == typeof(int):
                return (int)(long)value;
            case string text when type == typeof(TilePattern):
                if (!TilePattern.TryParse(text, out var pattern, out var problem))
                {
                    Report(path, problem);
                }

                return pattern;
            case string name when type.IsEnum && Enum.GetNames(type).Contains(name, StringComparer.OrdinalIgnoreCase):
                return Enum.Parse(type, name, ignoreCase: true);
            default:
                Report(path, $"{Show(value)} does not fit here; write {Expected(type)}");
                return null;
        }
    }

    /// <summary>A single value stands for a list of one.</summary>
    private Array ConvertList(object value, Type type, string path)
    {
        var items = (value is TomlArray or TomlTableArray ? ((IEnumerable)value).Cast<object>() : [value])
            .Select((item, index) => Convert(item, type, current: null, item == value ? path : $"{path}[{index + 1}]"))
            .OfType<object>()
            .ToArray();
        var list = Array.CreateInstance(type, items.Length);
        Array.Copy(items, list, items.Length);
        return list;
    }

    private bool IsAllowed(object value, PropertyInfo property, object target, string path)
    {
        var before = problems.Count;
        var context = new ValidationContext(target) { MemberName = property.Name, DisplayName = path[(path.LastIndexOf('.') + 1)..] };
        foreach (var rule in property.GetCustomAttributes<ValidationAttribute>())
        {
            if (rule is RangeAttribute range && value is int or double)
            {
                CheckRange(System.Convert.ToDouble(value, CultureInfo.InvariantCulture), range, path);
            }
            else if (rule.GetValidationResult(value, context) is { ErrorMessage: { } message })
            {
                Report(path, message);
            }
        }

        return problems.Count == before;
    }

    /// <summary>The attribute's own test would round a fraction to the type of its bounds first, and let 1.4 pass as 1.</summary>
    private void CheckRange(double value, RangeAttribute range, string path)
    {
        var low = System.Convert.ToDouble(range.Minimum, CultureInfo.InvariantCulture);
        var high = System.Convert.ToDouble(range.Maximum, CultureInfo.InvariantCulture);
        if ((range.MinimumIsExclusive ? value <= low : value < low) || (range.MaximumIsExclusive ? value >= high : value > high))
        {
            Report(path, $"{Show(value)} is out of range; write a number {(range.MinimumIsExclusive ? "above" : "from")} {Show(low)} "
                + $"{(range.MaximumIsExclusive ? "and below" : "to")} {Show(high)}");
        }
    }

    private void Report(string path, string problem) => problems.Add((path.Length == 0 ? problem : $"{path}: {problem}").TrimEnd('.'));

    private static string Join(string path, string key) => path.Length == 0 ? key : $"{path}.{key}";

    private static bool IsSection(Type type) => type.IsClass && !IsText(type);

    private static bool IsText(Type type) => type == typeof(string) || type == typeof(TilePattern);

    private static string Show(object? value) => value switch
    {
        string text => $"\"{text}\"",
        bool flag => flag ? "true" : "false",
        TomlTable => "a table",
        TomlArray or TomlTableArray => "a list",
        _ => System.Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private static string Expected(Type type) => type switch
    {
        { IsEnum: true } => $"one of {string.Join(", ", Enum.GetNames(type).Select(name => Show(name.ToLowerInvariant())))}",
        _ when type == typeof(bool) => "true or false, without quotes",
        _ when type == typeof(int) => "a whole number, without quotes",
        _ when type == typeof(double) => "a number such as 2.5, without quotes",
        _ when IsText(type) => "a text in quotes",
        _ => "a [section] with its settings below it",
    };
}
