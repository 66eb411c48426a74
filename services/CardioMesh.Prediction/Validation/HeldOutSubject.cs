using CardioMesh.Prediction.Cohorts;
using CardioMesh.Prediction.Features;
using CardioMesh.Prediction.Models;
using CardioMesh.Prediction.Training;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Validation;

/// <summary>What a model that never saw a subject predicts for it.</summary>
internal sealed class HeldOutSubject
{
    private const int MaxTracePoints = 1000;

    public HeldOutSubject(CohortSubject subject, TrainedModel model, CancellationToken cancellation)
    {
        (Subject, Errors) = (subject, model.Body.Errors);
        Predicted = Array.ConvertAll(
            subject.Recordings, each => model.Predict(each.Features, CarryOver.Fresh(), cancellation));
        Forecasts = Forecast.Of(
            subject.Scored(Predicted), subject.Scored(subject.Recordings.Select(each => each.Measured)), Errors);
    }

    public CohortSubject Subject { get; }

    public Vo2ErrorModel Errors { get; }

    /// <summary>For every row of each recording.</summary>
    public double[][] Predicted { get; }

    /// <summary>For the rows with a measurement, one recording after another.</summary>
    public Forecast[] Forecasts { get; }

    public Vo2Trace Trace()
    {
        var times = new List<double>();
        foreach (var recording in Subject.Recordings)
        {
            var offset = times.Count > 0
                ? times[^1] + recording.SecondsPerRow - recording.TimeAt(recording.Scored[0])
                : 0;
            times.AddRange(recording.Scored.Select(row => recording.TimeAt(row) + offset));
        }

        var trace = new Vo2Trace { Subject = Subject.Name };
        for (int i = 0, stride = (times.Count + MaxTracePoints - 1) / MaxTracePoints; i < times.Count; i += stride)
        {
            var (predicted, measured, _) = Forecasts[i];
            trace.Times.Add(times[i]);
            trace.Measured.Add(measured);
            trace.Predicted.Add(predicted);
            trace.Low.Add(Errors.Low(predicted));
            trace.High.Add(Errors.High(predicted));
        }

        return trace;
    }
}
