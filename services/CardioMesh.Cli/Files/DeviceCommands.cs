using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Formats;
using CardioMesh.Formats.Descriptions;
using CardioMesh.V1;

namespace CardioMesh.Cli.Files;

internal sealed class SaveDeviceCommand : LeafCommand
{
    private readonly Argument<string> name = new("NAME") { Description = "What --device will take." };
    private readonly Argument<string> file = new("FILE") { Description = "One of its exports, to try the options on." };
    private readonly JsonOption json = new();
    private readonly ReadingOptions reading = new();

    public SaveDeviceCommand()
        : base(
            "save",
            "Store the options that read a device's exports, under a name.",
            example: "devices save lab-cart odd.txt --map time=Laufuhr:min --map vo2=2:L/min")
    {
        Add(name);
        Add(file);
        AddOptions([json, .. reading.OfOneFile]);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var options = reading.ToReadOptions(parsed);
        var example = SignalFile.Read(parsed.GetRequiredValue(file), options);
        var path = SavedDevices.OfUser.Save(parsed.GetRequiredValue(name), options, example);
        Terminal.NoteWarnings(example.Warnings);
        json.Print(parsed, SavedDevices.Open(path), device => Terminal.Line(
            $"Saved {path}. With --device {device.Name} this file gives: "
            + $"{string.Join(", ", example.Signals.Channels.Select(channel => channel.Name))}."));
    }
}

internal sealed class ListDevicesCommand : LeafCommand
{
    private readonly JsonOption json = new();

    public ListDevicesCommand()
        : base("list", "List the saved devices, and the tables that are recognised unasked.", example: "devices list")
    {
        Add(json);
        SetAction(Run);
    }

    private static void Print(DeviceList list) => Terminal.Table(
        ["name", "kind", "columns"],
        list.Saved.Select(device => Row(device, "saved"))
            .Concat(list.BuiltIn.Select(device => Row(device, "built in"))));

    private static string[] Row(DeviceDescription device, string kind) =>
        [device.Name, kind, string.Join("; ", device.Maps)];

    private void Run(ParseResult parsed)
    {
        var saved = SavedDevices.OfUser;
        var list = new DeviceList { BuiltIn = { BuiltInDevices.All }, Saved = { saved.Names.Select(saved.Find) } };
        json.Print(parsed, list, Print);
    }
}
