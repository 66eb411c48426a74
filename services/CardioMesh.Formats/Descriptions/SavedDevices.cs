using CardioMesh.Core;
using CardioMesh.Formats.Channels;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Formats.Descriptions;

/// <summary>
/// A lab's own descriptions, a file each. One is used only when it is named, so that the same command gives the same
/// numbers on every machine.
/// </summary>
public sealed class SavedDevices(string folder)
{
    private const int Version = 1;
    private const string Extension = ".json";

    public static SavedDevices OfUser => new(
        Environment.GetEnvironmentVariable("CARDIOMESH_DEVICES") is [_, ..] chosen
            ? chosen
            : Path.Combine(
                Environment.GetFolderPath(
                    Environment.SpecialFolder.ApplicationData, Environment.SpecialFolderOption.DoNotVerify),
                "cardiomesh",
                "devices"));

    public IEnumerable<string> Names => Directory.Exists(folder)
        ? Directory.EnumerateFiles(folder, $"*{Extension}")
            .Select(path => Path.GetFileNameWithoutExtension(path))
            .Order(StringComparer.Ordinal)
        : [];

    /// <summary>A description's file, such as one that another site has sent.</summary>
    public static DeviceDescription Open(string path)
    {
        try
        {
            var json = File.ReadAllText(path);
            var lenient = new JsonParser(JsonParser.Settings.Default.WithIgnoreUnknownFields(true));
            return lenient.Parse<DeviceDescription>(json).Version > Version
                ? throw Bad($"A newer release wrote {path}. Use that release.")
                : DeviceDescription.Parser.ParseJson(json);
        }
        catch (Exception fault) when (fault is InvalidProtocolBufferException or InvalidJsonException)
        {
            throw Bad($"{path} is not a device's description. {fault.Message}");
        }
    }

    /// <summary>A saved one, or else a built-in one.</summary>
    public DeviceDescription Find(string name) =>
        Names.Contains(name) ? Open(PathOf(name))
        : BuiltInDevices.All.FirstOrDefault(device => device.Name == name)
            ?? throw Bad($"No device is saved as '{name}'. 'devices list' shows those that are.");

    /// <summary>Saves the options with which a file was read. It replaces a description of the same name.</summary>
    /// <returns>The path of its file.</returns>
    public string Save(string name, ReadOptions options, FileContents example)
    {
        if (name is "" || StudyDesign.IdFrom(name) != name)
        {
            throw Bad($"'{name}' cannot be a device's name. Use letters, digits and hyphens, such as lab-cart.");
        }

        // A column that is given by number could silently be another in a different export.
        var numbered = options.Maps.Where(map => map.Number is not null)
            .Select(map => example.Origins.GetValueOrDefault(map.Channel))
            .OfType<ChannelOrigin>()
            .Select(origin => ColumnLabel.Parse(origin.Column).Name)
            .ToList();
        var device = new DeviceDescription
        {
            Version = Version,
            Name = name,
            ColumnSets = { numbered is [] ? [] : new[] { new ColumnSet { Headers = { numbered } } } },
            Maps = { options.Maps.Select(map => $"{map}") },
            Decimal = options.DecimalMark switch { '.' => "point", ',' => "comma", _ => "" },
            Encoding = options.Encoding ?? "",
            Sheet = options.Sheet ?? "",
            TimeZone = options.TimeZone ?? "",
        };
        if (options.Rate is { } rate)
        {
            device.RowRate = rate;
        }

        var json = new JsonFormatter(JsonFormatter.Settings.Default.WithIndentation()).Format(device);
        AtomicFile.WriteText(PathOf(name), $"{json}\n");
        return PathOf(name);
    }

    private static RefusalException Bad(string message) => RefusalException.BadOption("device", message);

    private string PathOf(string name) => Path.Combine(folder, name + Extension);
}
