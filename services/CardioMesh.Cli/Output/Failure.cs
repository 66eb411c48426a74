using System.CommandLine;
using System.CommandLine.Parsing;
using CardioMesh.Core;
using Google.Rpc;
using Grpc.Core;

namespace CardioMesh.Cli.Output;

/// <summary>Why a command failed, in a line or two and never as a stack trace.</summary>
internal sealed record Failure(int ExitCode, string Reason, string Message)
{
    public const int BadData = 1;
    public const int BadUsage = 2;
    public const int Interrupted = 130;

    /// <summary>With each option named by its flag in this command.</summary>
    public static Failure Of(Exception exception, ParseResult? parsed = null)
    {
        var failure = Classify(exception);
        return failure with { Message = OptionFlags.VocabularyOf(parsed).Reword(failure.Message) };
    }

    private static Failure Classify(Exception exception) => exception switch
    {
        RefusalException refusal => OfRefusal(refusal.Reason, refusal.Message),
        RpcException call when call.GetRpcStatus()?.GetDetail<ErrorInfo>() is { } info =>
            OfRefusal(info.Reason, call.Status.Detail),
        RpcException { StatusCode: StatusCode.Cancelled } or OperationCanceledException =>
            new(Interrupted, "CANCELLED", "Interrupted."),
        RpcException call => new(
            BadData,
            "SERVER_ERROR",
            $"The call to the server failed ({call.StatusCode}): "
            + $"{call.Status.DebugException?.Message ?? call.Status.Detail}"
            + "\nCheck that it is running, and that --server names its gRPC port."),
        IOException or UnauthorizedAccessException => new(BadData, "IO_ERROR", exception.Message),
        OutOfMemoryException => new(
            BadData,
            "OUT_OF_MEMORY",
            "There is not enough memory for this. Use less data at once; export can use --format tidy."),
        AggregateException { InnerException: { } first } => Classify(first),
        _ => new(
            BadData,
            "INTERNAL",
            $"Unexpected {exception.GetType().Name}: {exception.Message}\nThis is a fault in CardioMesh; "
            + "please report it."),
    };

    public static Failure OfUsage(ParseResult parsed)
    {
        var names = new Stack<string>();
        for (var level = parsed.CommandResult; level is not null; level = level.Parent as CommandResult)
        {
            names.Push(level.Command.Name);
        }

        var message = parsed.UnmatchedTokens is [var unknown, ..]
            ? $"'{unknown}' is not a command or option here."
            : parsed.Errors[0].Message.ReplaceLineEndings(" ");
        return new(BadUsage, RefusalException.BadOptionReason, $"{message}\nSee '{string.Join(' ', names)} --help'.");
    }

    /// <summary>Prints it on standard error, and returns the exit code.</summary>
    /// <param name="file">The input that it concerns, where a command has several.</param>
    public int Report(string? file = null)
    {
        var text = file is null ? Message : $"{file}: {Message}";
        System.Console.Error.WriteLine($"error: {string.Join('\n', text.Split('\n').Select(Terminal.Printable))}");
        return ExitCode;
    }

    private static Failure OfRefusal(string reason, string message) =>
        new(reason == RefusalException.BadOptionReason ? BadUsage : BadData, reason, message);
}
