"""The mean normalised gain of unsupervised days, in plain NumPy."""
import numpy as np


def daily_mng(days, window=600, threshold=0.05):
    """MNG and the kept samples per harmonic. Each day is a pair of 1 Hz arrays without gaps: g, and VO2."""
    def amplitudes(x):
        windows = x[:len(x) // window * window].reshape(-1, window)
        return 2 * np.abs(np.fft.rfft(windows))[:, 1:window // 100 + 1] / window

    u = np.vstack([amplitudes(acc) for acc, _ in days])
    y = np.vstack([amplitudes(vo2) for _, vo2 in days])
    kept = u > threshold
    frequencies = np.arange(1, u.shape[1] + 1) / window
    band = np.linspace(0.0022, 0.0088, 34)
    gain = (np.interp(band, frequencies, y.mean(axis=0, where=kept))
            / np.interp(band, frequencies, u.mean(axis=0, where=kept)))
    return 100 * gain.mean() / gain[0], kept.sum(axis=0)
