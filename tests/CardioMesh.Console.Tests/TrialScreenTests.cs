using CardioMesh.Client;
using CardioMesh.Kinetics.Ramps;
using CardioMesh.V1;
using Grpc.Net.Client;
using static Microsoft.Playwright.Assertions;

namespace CardioMesh.Web.Tests;

/// <summary>A simulated trial in which training raises peak VO2, measured by a ramp at each of two visits.</summary>
public class TrialScreenTests(Browser browser)
{
    [Fact]
    public async Task A_reviewer_confirms_thresholds_and_an_analyst_asks_whether_the_groups_changed_differently()
    {
        await using var server = new ServerProcess();
        await server.StartAsync();
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress);
        await EnrolAsync(new CardioMeshClient(channel));
        await using var tab = await browser.OpenAsync(server.HttpAddress);

        await tab.Page.GotoAsync("/studies/trial/subjects/p0/recordings/pre/review");
        await tab.SeeAsync(".report", "unconfirmed proposal");
        await tab.PictureAsync("ramp-review");
        await tab.PressAsync("Confirm gas exchange threshold");
        await Expect(tab.Page.Locator(".report")).Not.ToContainTextAsync("The gas exchange threshold is an");
        await tab.SeeAsync(".report", "Respiratory compensation is an unconfirmed");

        // Setting the second must keep the first.
        await tab.Page.FillAsync("[data-times] [name=ramp--compensation-at]", "660");
        await tab.PressAsync("Fit again");
        await Expect(tab.Page.Locator(".report")).Not.ToContainTextAsync("unconfirmed");
        await Expect(tab.Page.GetByText("To confirm")).ToHaveCountAsync(0);

        await tab.Page.GotoAsync("/studies/trial/cohort");
        await tab.SeeAsync("main", "smallest detectable change");
        await tab.Page.SelectOptionAsync("[name=compare]", "groups over visits (mixed model)");
        await tab.Page.GetByText("More choices").ClickAsync();
        await tab.Page.CheckAsync("[name=adjust][value=site]");
        await tab.Page.CheckAsync("[name=shrink]");
        await tab.PressAsync("Show");
        await tab.SeeAsync("tr:has-text('group × visit')", "< 0.001");
        await tab.SeeAsync("main", "Mixed model of 19 values from 10 subjects");
        await tab.SeeAsync("main", "Tests use the measured values");
        await tab.PictureAsync("mixed-model");
        Assert.Empty(tab.Errors);
    }

    private static async Task EnrolAsync(CardioMeshClient client)
    {
        string[] visits = ["pre", "post"], groups = ["control", "trained"];
        var design =
            new Study
            {
                Groups = { groups },
                Visits = { visits.Select(id => new StudyVisit { Id = id, Protocol = "ramp" }) }
            };
        var (study, random) = (await client.EnsureStudyAsync("trial", design), new Random(1));
        await using var session = client.OpenSession();
        for (var number = 0; number < 10; number++)
        {
            var enrolled =
                new Subject
                {
                    Site = number < 5 ? "north" : "south",
                    Attributes = new() { Group = groups[number % 2] }
                };
            var (subject, fitness) =
                (await client.EnsureSubjectAsync(study.Name, $"p{number}", enrolled), random.Next(2800, 3800));
            foreach (var (index, visit) in visits.Take(number == 8 ? 1 : 2).Index())
            {
                var peak = fitness + 400 * index * (number % 2);
                var recording = await client.EnsureRecordingAsync(subject.Name, visit);
                var writer = await session.ResumeAsync(recording.Name, "cart");
                await writer.WriteAsync(
                    new()
                    {
                        Channels = { new SimulatedRamp(peak, 0.55 * peak, 0.82 * peak).Breaths(random)
                        .Channels }
                    });
                await writer.FlushAsync();
                await client.CloseAndWaitAsync(recording.Name);
            }
        }
    }
}
