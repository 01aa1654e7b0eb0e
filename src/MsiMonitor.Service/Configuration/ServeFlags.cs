using MsiMonitor.Spectra;

namespace MsiMonitor.Service.Configuration;

/// <summary>What the command line says. Each flag that is given takes the place of the file's setting.</summary>
internal sealed record ServeFlags(string? Config = null, string[]? Watch = null, string? Data = null, string[]? Urls = null)
{
    public string? Broker { get; init; }

    public bool EmbeddedBroker { get; init; }

    /// <exception cref="UnusableInputException">The service cannot run with these settings.</exception>
    public ServiceSettings ToSettings()
    {
        var settings = ToDraft();
        return settings.Instruments.Any(instrument => instrument.Folder is not null) || settings.Mqtt.IsEnabled
            ? settings
            : throw new UnusableInputException(
                Config ?? "serve", "there is no folder to watch and no broker; give --watch or --broker, or set them in a --config file");
    }

    /// <summary>As <see cref="ToSettings"/>, but they may still lack a feed.</summary>
    public ServiceSettings ToDraft()
    {
        var settings = Config is null ? new ServiceSettings() : SettingsFile.Load(Config);
        settings.DataFolder = Resolve("--data", Data ?? settings.DataFolder);
        if (Urls is [_, ..])
        {
            settings.Http.Urls = [.. Urls.SelectMany(list => list.Split(';', StringSplitOptions.TrimEntries))];
            if (Array.Find(settings.Http.Urls, url => HttpSettings.Parse(url) is null) is { } wrong)
            {
                throw new UnusableInputException("--urls", $"cannot listen on \"{wrong}\"; {HttpSettings.Mend}");
            }
        }

        if (Watch is [_, ..])
        {
            var folders = Watch.Select(folder => Resolve("--watch", folder)).Distinct().ToArray();
            settings.Instruments = [.. folders.Select(folder => InstrumentAt(folder, folders, settings))];
        }

        if (Broker is not null && EmbeddedBroker)
        {
            throw new UnusableInputException("--broker", "it and --embedded-broker exclude each other; keep one of the two");
        }

        if (Broker is not null || EmbeddedBroker)
        {
            settings.Mqtt.Broker = Broker is null ? null : BrokerAddress.Require(Broker, "--broker").ToString();
            settings.Mqtt.Embedded = EmbeddedBroker;
        }

        RefuseOverlaps(settings);
        return settings;
    }

    public static void RefuseFile(string folder)
    {
        if (File.Exists(folder))
        {
            throw new UnusableInputException(folder, "it is a file; watch the folder that it lies in");
        }
    }

    public static string Resolve(string flag, string folder) => string.IsNullOrWhiteSpace(folder)
        ? throw new UnusableInputException(flag, "it is empty; give a path")
        : Folders.Resolve(folder, Environment.CurrentDirectory);

    /// <summary>The file's instrument with this folder or this folder's name, else a new one.</summary>
    private static InstrumentSettings InstrumentAt(string folder, string[] all, ServiceSettings settings)
    {
        var name = Path.GetFileName(folder) is { Length: > 0 } own ? own : folder;
        if (all.Count(other => Path.GetFileName(other).Equals(name, StringComparison.OrdinalIgnoreCase)) > 1)
        {
            name = $"{Path.GetFileName(Path.GetDirectoryName(folder))}-{name}";
        }

        var listed =
            Array.Find(settings.Instruments, instrument => instrument.Folder is not null && Folders.AreSame(instrument.Folder, folder))
            ?? settings.FindInstrument(name);
        return (listed ?? new InstrumentSettings { Name = name }) with { Folder = folder };
    }

    private static void RefuseOverlaps(ServiceSettings settings)
    {
        var watched =
            settings.Instruments.Where(instrument => instrument.Folder is not null).Select(one => (one.Name, one.Folder!)).ToArray();
        foreach (var (index, (name, folder)) in watched.Index())
        {
            RefuseFile(folder);
            if (Folders.Contains(folder, settings.DataFolder))
            {
                throw new UnusableInputException(
                    settings.DataFolder,
                    $"it lies in the watched folder {folder}, where nothing may be written; choose another with --data");
            }

            foreach (var (otherName, other) in watched.Where((_, place) => place != index))
            {
                if (Folders.Contains(other, folder))
                {
                    throw new UnusableInputException(folder, $"it is already watched as part of {other}; keep only one of the two");
                }

                if (name.Equals(otherName, StringComparison.OrdinalIgnoreCase))
                {
                    throw new UnusableInputException(folder, $"it and {other} would both be \"{name}\"; name them in a --config file");
                }
            }
        }
    }
}
