namespace CardioMesh.EndToEnd.Tests.ReleasedInterface;

public sealed class FileOutputTests
{
    public static TheoryData<string> Scripts =>
    [
        .. Directory.GetFiles(Path.Combine(Snapshot.Folder, "files"))
            .Select(Path.GetFileNameWithoutExtension)
            .Distinct(),
    ];

    [Theory, MemberData(nameof(Scripts))]
    public async Task Commands_on_files_print_and_write_what_was_released(string name)
    {
        using var script = new Script();

        Snapshot.AssertKept($"files/{name}", await script.RunAsync($"files/{name}"));
    }
}
