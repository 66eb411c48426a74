using System.Text.Json.Nodes;

namespace CardioMesh.EndToEnd.Tests.ReleasedInterface;

/// <summary>The comparison fails for what breaks a caller, and for nothing else.</summary>
public sealed class SnapshotTests
{
    [Theory]
    [InlineData("""{"tau":25,"unit":"s"}""", """{"tau":25}""", "fit > unit is gone")]
    [InlineData("""{"a":{"tau":25}}""", """{"a":{"tau":25.01}}""", "fit > a > tau was 25 and is 25.01")]
    [InlineData("""{"tau":25}""", """{"tau":"25"}""", "fit > tau was 25 and is \"25\"")]
    [InlineData("""{"unit":"s"}""", """{"unit":"min"}""", "fit > unit was \"s\" and is \"min\"")]
    [InlineData("""{"a":{"tau":25}}""", """{"a":25}""", """fit > a was {"tau":25} and is 25""")]
    [InlineData("[1,2]", "[1,3]", "fit[1] was 2 and is 3")]
    [InlineData("[1,2]", "[1,2,3]", "fit was [1,2] and is [1,2,3]")]
    [InlineData("""{"warnings":["a","b"]}""", """{"warnings":["a"]}""", "fit > warnings: '*' is gone or moved")]
    public void A_loss_or_a_change_is_named(string released, string current, string difference) =>
        Assert.Equal([difference], Compare(released, current));

    [Theory]
    [InlineData("""{"tau":25}""", """{"mrt":38,"tau":25}""")]
    [InlineData("""[{"tau":25}]""", """[{"tau":25.000001,"mrt":38}]""")]
    [InlineData("""{"warnings":["Few breaths."]}""", """{"warnings":["Too few breaths.","No effect."]}""")]
    [InlineData("""{"time":"2024-03-17T10:00:00Z"}""", """{"time":"2025-01-02T03:04:05.678Z"}""")]
    public void An_addition_a_rounding_error_or_a_new_wording_passes(string released, string current) =>
        Assert.Empty(Compare(released, current));

    [Fact]
    public void A_change_anywhere_in_a_long_list_is_found()
    {
        var released = Enumerable.Range(100, 100).ToList();

        Assert.All(
            released,
            changed => Assert.NotEmpty(Compare(Json(released), Json(released.Select(n => n == changed ? 0 : n)))));

        static string Json(IEnumerable<int> numbers) => $"[{string.Join(',', numbers)}]";
    }

    [Theory]
    [InlineData("file,mrt,tau\na,38,25", true)]
    [InlineData("tau,file\n25,a", false)]
    [InlineData("file,tau (s)\na,25", false)]
    [InlineData("file,tau\na,26", false)]
    public void A_table_may_gain_a_column_but_not_move_rename_or_change_one(string current, bool passes) =>
        Assert.Equal(
            passes,
            !Snapshot.Differences(
                Digest.OfTable("file,tau\na,25", ',', withValues: true),
                Digest.OfTable(current, ',', withValues: true),
                "table").Any());

    private static IEnumerable<string> Compare(string released, string current) =>
        Snapshot.Differences(Digest.OfJson(JsonNode.Parse(released)), Digest.OfJson(JsonNode.Parse(current)), "fit");
}
