using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Formats;
using CardioMesh.Spectral;
using CardioMesh.V1;
using Google.Protobuf.Collections;
using Grpc.Core;

namespace CardioMesh.Cli.Analyses.Spectral;

internal sealed class LinearityCommand : PooledCommand<AssessLinearityResponse>
{
    private readonly OptionBindings<MngOptions> flags;

    public LinearityCommand()
        : this(MngFlags.Create())
    {
    }

    private LinearityCommand(OptionBindings<MngOptions> flags)
        : base(
            LinearityAnalysis.Name,
            "Test whether a cohort's normalised gains move together.",
            example: "linearity tests/*.csv --harmonics 2-6",
            "One PRBS or PRTS test for each subject.",
            flags.Options) => this.flags = flags;

    protected override Pool Begin(ParseResult parsed, CallInvoker? server, CancellationToken cancellation)
    {
        var (options, cohort) = (flags.Checked(parsed), new AssessLinearityRequest());
        var client = server is null ? null : new SpectralService.SpectralServiceClient(server);
        return new Pool(AddAsync, async () => client is null
            ? new LinearityAnalysis(Settings.Limits).Assess(cohort, cancellation)
            : await client.AssessLinearityAsync(cohort, cancellationToken: cancellation));

        async Task<IEnumerable<string>> AddAsync(string path, FileContents contents)
        {
            var request = new ComputeMngRequest { Signals = contents.Signals, Options = options };
            var result = client is null
                ? new MngAnalysis(Settings.Limits).Compute(request, cancellation)
                : await client.ComputeMngAsync(request, cancellationToken: cancellation);
            cohort.Subjects.Add(new SubjectHarmonics { Harmonics = { result.Harmonics } });
            return result.Warnings.Select(warning => $"{path}: {warning}");
        }
    }

    protected override void Print(AssessLinearityResponse response) => SpectralView.Print(response);

    protected override IEnumerable<ResultRow> Rows(AssessLinearityResponse response) => SpectralView.Rows(response);

    protected override RepeatedField<string> Warnings(AssessLinearityResponse response) => response.Warnings;
}
