using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Models;

/// <summary>A family of curves, and the search for the best of them.</summary>
internal interface IKineticsModel
{
    /// <summary>As the user spells it.</summary>
    string Name { get; }

    PhaseBounds[] Phases { get; }

    /// <summary>The points after the onset that it takes to fit the model and still judge the noise.</summary>
    int MinPoints { get; }

    /// <summary>The least sum of squares within the model's bounds.</summary>
    CurveFit Fit(FitPoints points);

    /// <summary>A curve near the best, which will be refitted anyway.</summary>
    CurveFit Sketch(FitPoints points) => Fit(points);
}
