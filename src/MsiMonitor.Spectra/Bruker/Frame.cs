using MsiMonitor.Spectra.Bruker.Sqlite;

namespace MsiMonitor.Spectra.Bruker;

/// <summary>What the index says of one pixel.</summary>
/// <param name="Entry">Its row of Frames.</param>
/// <param name="Spot">Its row of MaldiFrameInfo.</param>
/// <param name="Calibration">Its row of MzCalibration.</param>
/// <param name="Sensors">Readings from FrameProperties, for the frames at which those are sampled.</param>
internal sealed record Frame(Row Entry, Row? Spot, Row? Calibration, IReadOnlyList<(string Name, double Value)> Sensors)
{
    /// <summary>FrameProperties has over a hundred rows a frame, and its readings change slowly.</summary>
    private const int FramesPerSample = 64;

    private static readonly Dictionary<string, string> SensorNames = new()
    {
        ["Vacuum_CurrentFore"] = "foreVacuumMbar",
        ["Vacuum_CurrentFunnel"] = "funnelVacuumMbar",
        ["Vacuum_CurrentHigh"] = "highVacuumMbar",
        ["TOF_DetectorTofCurrentValue"] = "detectorVolts",
        ["Digitizer_CurrentTemp"] = "digitizerCelsius",
        ["Source_DryHeaterCurrentValue"] = "dryHeaterCelsius",
    };

    public Pixel? Pixel => (Spot?.Integer("XIndexPos"), Spot?.Integer("YIndexPos")) is ({ } x, { } y) && x == (int)x && y == (int)y
        ? new Pixel((int)x, (int)y)
        : null;

    public int? Region => (int?)Spot?.Integer("RegionNumber");

    /// <summary>
    /// The kind of a row of Frames. MsMsType is 0 for MS1, and otherwise says how the ions were chosen for fragmenting. ScanMode names
    /// the whole method, and is the same for its MS1 and its MS/MS frames.
    /// </summary>
    public static ScanKind KindOf(Row entry) => new(
        entry.Integer("MsMsType") > 0 ? 2 : 1,
        entry.Text("Polarity") switch { "+" => Polarity.Positive, "-" => Polarity.Negative, _ => Polarity.Unknown });

    /// <summary>The frames whose ids lie between two bounds, which are included.</summary>
    public static Frame[] Load(Snapshot index, long first, long last)
    {
        var spots = index["MaldiFrameInfo"].Between(first, last).ToLookup(row => row.Integer("Frame"));
        var calibrations = new Dictionary<long, Row?>();
        Dictionary<long, string>? sensors = null;
        return [.. index["Frames"].Between(first, last).Select(entry => new Frame(
            entry,
            spots[entry.Integer("Id")].FirstOrDefault(),
            CalibrationOf(entry),
            entry.Integer("Id") % FramesPerSample == 1 ? Sample(entry) : []))];

        Row? CalibrationOf(Row entry) => entry.Integer("MzCalibration") is not { } id ? null
            : calibrations.GetValueOrDefault(id) ?? (calibrations[id] = index["MzCalibration"].Find(id));

        (string, double)[] Sample(Row entry)
        {
            sensors ??= (index.Find("PropertyDefinitions")?.Rows ?? [])
                .Where(row => SensorNames.ContainsKey(row.Text("PermanentName") ?? ""))
                .ToDictionary(row => row.Integer("Id") ?? 0, row => SensorNames[row.Text("PermanentName")!]);

            // A frame's own value goes before its group's.
            return [.. Properties("FrameProperties", entry.Integer("Id"))
                .Concat(Properties("GroupProperties", entry.Integer("PropertyGroup")))
                .Where(row => sensors.ContainsKey(row.Integer("Property") ?? -1) && row.Number("Value") is not null)
                .Select(row => (Name: sensors[row.Integer("Property")!.Value], row.Number("Value")!.Value))
                .DistinctBy(reading => reading.Name)];
        }

        IEnumerable<Row> Properties(string table, long? owner) => owner is { } key ? index.Find(table)?.Between(key, key) ?? [] : [];
    }

    public void AddTo(Telemetry telemetry)
    {
        telemetry.AddPixel(Entry.Number("Time"));
        telemetry.Add("laserPowerPercent", Spot?.Number("LaserPower"));
        telemetry.Add("laserShots", Spot?.Number("NumLaserShots"));
        telemetry.Add("laserRateHz", Spot?.Number("LaserRepRate"));
        telemetry.Add("tof1Celsius", Entry.Number("T1"));
        telemetry.Add("tof2Celsius", Entry.Number("T2"));
        telemetry.Add("timsPressureMbar", Entry.Number("Pressure"));
        foreach (var (name, value) in Sensors)
        {
            telemetry.Add(name, value);
        }
    }
}
